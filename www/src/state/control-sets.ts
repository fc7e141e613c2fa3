/** Which control set is in use, and its bytes. */

import { computed } from "@preact/signals";
import { shippedSet } from "../workers/shipped";
import { fromBase64, toBase64 } from "./base64";
import { changeSettings } from "./editing";
import { facts, settings } from "./store";

export const CUSTOM = "custom";

const customText = computed(() => settings.value.custom_set);

export const setName = computed(() => settings.value.control_set ?? facts.value.default_set);
export const customSet = computed(() => {
  return customText.value === undefined ? undefined : fromBase64(customText.value);
});

export function planWith(set: Uint8Array): void {
  changeSettings({ control_set: CUSTOM, custom_set: toBase64(set) });
}

export async function setBytes(name: string): Promise<Uint8Array> {
  return (name === CUSTOM && customSet.peek()) || shippedSet(name);
}
