/** The control sets that the site carries. Each is fetched when it is first needed. */

// The fine set is large and seldom wanted, so the lab generates it from its spec.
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

const fetched = new Map<string, Promise<Uint8Array>>();

export function shippedSet(name: string): Promise<Uint8Array> {
  const bytes = fetched.get(name) ?? fetchSet(name);
  fetched.set(name, bytes);
  return bytes;
}

async function fetchSet(name: string): Promise<Uint8Array> {
  const address = addresses.get(name);
  const response = address ? await fetch(address).catch(() => undefined) : undefined;
  const bytes = response?.ok && (await response.arrayBuffer().catch(() => undefined));
  if (bytes) return new Uint8Array(bytes);
  fetched.delete(name);
  throw new Error(`The control set “${name}” could not be fetched. Check your connection.`);
}

/** Keyed by each file's name, without its folder and its ending. */
function byName(files: Record<string, string>): Map<string, string> {
  const name = (path: string) => path.slice(path.lastIndexOf("/") + 1, path.lastIndexOf("."));
  return new Map(Object.entries(files).map(([path, content]) => [name(path), content]));
}
