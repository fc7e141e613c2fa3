/** Which control set is in use, and its bytes. A shipped one is fetched when first needed. */

import { computed } from "@preact/signals";
import { fromBase64, toBase64 } from "./base64";
import { changeSettings } from "./editing";
import { facts, settings } from "./store";

export const CUSTOM = "custom";

// The fine set would be an eighth of the whole site, so the lab generates it from its spec.
const addresses = byName(
  import.meta.glob<string>(["../../../primitives/*.bin", "!**/paper-fine.bin"], {
    query: "?url",
    import: "default",
    eager: true,
  }),
);

export const SHIPPED_SETS: string[] = [...addresses.keys()];
export const SHIPPED_SPECS: Map<string, string> = byName(
  import.meta.glob<string>("../../../primitives/*.toml", {
    query: "?raw",
    import: "default",
    eager: true,
  }),
);

const fetched = new Map<string, Uint8Array>();
const customText = computed(() => settings.value.custom_set);

export const setName = computed(() => settings.value.control_set ?? facts.value.default_set);
export const customSet = computed(() => {
  return customText.value === undefined ? undefined : fromBase64(customText.value);
});

export function planWith(set: Uint8Array): void {
  changeSettings({ control_set: CUSTOM, custom_set: toBase64(set) });
}

export async function setBytes(name: string): Promise<Uint8Array> {
  const known = name === CUSTOM ? customSet.peek() : fetched.get(name);
  if (known) return known;
  const address = addresses.get(name);
  const response = address ? await fetch(address).catch(() => undefined) : undefined;
  if (!response?.ok) {
    throw new Error(`The control set “${name}” could not be fetched. Check your connection.`);
  }
  const bytes = new Uint8Array(await response.arrayBuffer());
  fetched.set(name, bytes);
  return bytes;
}

/** Keyed by each file's name, without its folder and its ending. */
function byName(files: Record<string, string>): Map<string, string> {
  const name = (path: string) => path.slice(path.lastIndexOf("/") + 1, path.lastIndexOf("."));
  return new Map(Object.entries(files).map(([path, content]) => [name(path), content]));
}
