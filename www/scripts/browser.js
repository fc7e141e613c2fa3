/** What the tests, the package's check and the benchmark share: Chromium, and a static host. */

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const installed = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** @type {import("@playwright/test").LaunchOptions} */
export const launchOptions = { executablePath: process.env.CHROMIUM || installed };

/**
 * Serves a folder on loopback, under a prefix as many hosts do.
 *
 * @param {string} folder
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export async function host(folder) {
  const prefix = "/some/prefix/";
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://127.0.0.1");
    const file = join(folder, pathname.slice(prefix.length) || "index.html");
    if (!pathname.startsWith(prefix) || !existsSync(file)) return response.writeHead(404).end();
    const type = TYPES[extname(file)] ?? "application/octet-stream";
    return response.writeHead(200, { "content-type": type }).end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${prefix}`,
    close: () => server.close().closeAllConnections(),
  };
}
