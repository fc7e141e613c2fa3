import type { InputFault } from "#wasm";

/** The index of the waypoint that a fault finds blocked, if it does. */
export function blockedVia({ field }: InputFault): number | undefined {
  const index = field?.match(/^via\[(\d+)\]$/)?.[1];
  return index === undefined ? undefined : Number(index);
}
