/** Work as one word of text, for a link or for storage: zlib, then base64. */

import { strFromU8, strToU8, Unzlib, zlibSync } from "fflate";
import { fromBase64, toBase64 } from "./base64";

/** The most that work may unpack to. */
export const MAX_BYTES = 8e6;
/** A byte unpacks to about a thousand at most, so the limit is never passed by much. */
const CHUNK_BYTES = 1024;

/** `undefined` if it is too large to be unpacked again. */
export function pack(work: string): string | undefined {
  const bytes = strToU8(work);
  return bytes.length > MAX_BYTES ? undefined : toBase64(zlibSync(bytes));
}

export function unpack(packed: string): string {
  const whole = new Uint8Array(MAX_BYTES);
  let length = 0;
  const stream = new Unzlib((part) => {
    length += part.length;
    if (length <= MAX_BYTES) whole.set(part, length - part.length);
  });
  try {
    const bytes = fromBase64(packed);
    for (let at = 0; at < bytes.length && length <= MAX_BYTES; at += CHUNK_BYTES) {
      stream.push(bytes.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= bytes.length);
    }
  } catch {
    throw new Error("it is damaged or cut short; ask for the whole of it");
  }
  if (length > MAX_BYTES) throw new Error(`it unpacks to more than ${MAX_BYTES / 1e6} MB`);
  return strFromU8(whole.subarray(0, length));
}
