/** Which control set is in use, and its bytes. A shipped one is fetched when first needed. */

import { computed } from "@preact/signals";
import { fromBase64, toBase64 } from "./base64";
import { changeSettings } from "./editing";
import { facts, settings } from "./store";

export const CUSTOM = "custom";

const addresses = import.meta.glob<string>("../../../primitives/*.bin", {
  query: "?url",
  import: "default",
  eager: true,
});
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
  const address = addresses[`../../../primitives/${name}.bin`];
  const response = address ? await fetch(address).catch(() => undefined) : undefined;
  if (!response?.ok) {
    throw new Error(`The control set “${name}” could not be fetched. Check your connection.`);
  }
  const bytes = new Uint8Array(await response.arrayBuffer());
  fetched.set(name, bytes);
  return bytes;
}
