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
    ([first, rest]) => WebAssembly.compile(rest.map((byte, at) => byte | (first[at] ?? 0))),
    () => {
      whole = undefined;
      throw new Error("The rest of the planner could not be fetched. Check your connection.");
    },
  );
  return whole;
}

async function download(address: string): Promise<Uint8Array<ArrayBuffer>> {
  const { ok, status, body } = await fetch(address);
  if (!ok || !body) throw new Error(`its download failed with the status ${status}`);
  return new Uint8Array(await new Response(new XzReadableStream(body)).arrayBuffer());
}
