/** The WebAssembly, in two downloads. `www/bindgen/src/bin/split` makes them. */

import { XzReadableStream } from "xz-decompress";
import firstUrl from "../../wasm/lattice_planner_bg.first.xz?url";
import restUrl from "../../wasm/lattice_planner_bg.rest.xz?url";

const firstBytes = download(firstUrl);
let whole: Promise<WebAssembly.Module> | undefined;

/** It edits any scene and plans lots with the default planner. Anything else in it traps. */
export const firstModule: Promise<WebAssembly.Module> = firstBytes.then((bytes) =>
  WebAssembly.compile(bytes),
);

/** Fetched when it is first asked for, and again after a failure. */
export function wholeModule(): Promise<WebAssembly.Module> {
  whole ??= Promise.all([firstBytes, download(restUrl)]).then(
    ([first, rest]) => WebAssembly.compile(patched(first, rest)),
    () => {
      whole = undefined;
      throw new Error("The rest of the planner could not be fetched. Check your connection.");
    },
  );
  return whole;
}

/** `patch.rs` in the build step has the format. */
function patched(first: Uint8Array, patch: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const number = (index: number) => new DataView(patch.buffer).getUint32(4 * index, true);
  const [whole, numbers] = [new Uint8Array(first.length + patch.length), 1 + 3 * number(0)];
  let [length, kept, added] = [0, 0, 4 * numbers];
  const append = (bytes: Uint8Array) => {
    whole.set(bytes, length);
    length += bytes.length;
  };
  for (let index = 1; index < numbers; index += 3) {
    const [keep, drop, add] = [number(index), number(index + 1), number(index + 2)];
    append(first.subarray(kept, kept + keep));
    append(patch.subarray(added, added + add));
    [kept, added] = [kept + keep + drop, added + add];
  }
  append(first.subarray(kept));
  return whole.subarray(0, length);
}

async function download(address: string): Promise<Uint8Array<ArrayBuffer>> {
  const { ok, status, body } = await fetch(address);
  if (!ok || !body) throw new Error(`its download failed with the status ${status}`);
  return new Uint8Array(await new Response(new XzReadableStream(body)).arrayBuffer());
}
