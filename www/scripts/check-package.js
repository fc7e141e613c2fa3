/**
 * Installs the packed tarball outside the checkout, and runs the manual's examples with it: in
 * Node, under strict TypeScript, and in Chromium both as they are and bundled.
 */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium } from "@playwright/test";
import { host, launchOptions } from "./browser.js";

const root = resolve(import.meta.dirname, "../..");
const read = (path) => readFileSync(join(root, path), "utf8");
const { version } = JSON.parse(read("npm/package.json"));
assert.ok(read("Cargo.toml").includes(`\nversion = "${version}"`), "the two versions differ");

const folder = mkdtempSync(join(tmpdir(), "lattice-planner-"));
const write = (name, text) => writeFileSync(join(folder, name), text);
const run = (command, ...args) =>
  execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", 2] });

/** Each example is a block whose title names its file. */
function writeExamples() {
  const blocks = [...read("docs/javascript.md").matchAll(/^```\w+ title="([^"]+)"\n(.+?)^```/gms)];
  for (const [, name, code] of blocks) write(name, code);
  return blocks.map(([, name]) => name).filter((name) => name.endsWith(".js"));
}

async function printedInBrowser(site) {
  const [server, browser] = await Promise.all([host(site), chromium.launch(launchOptions)]);
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(240_000);
    const printed = page.waitForEvent("console", (message) => message.type() === "log");
    await page.goto(server.url);
    return (await printed).text();
  } finally {
    await browser.close();
    server.close();
  }
}

try {
  write("package.json", '{ "private": true, "type": "module" }');
  const tarball = join(root, `target/npm/lattice-planner-${version}.tgz`);
  run("npm", "install", "--offline", "--no-audit", "--no-fund", tarball);
  copyFileSync(join(root, "scenes/parking-lot.json"), join(folder, "lot.json"));
  copyFileSync(join(root, "scenes/road.json"), join(folder, "road.json"));
  const scripts = writeExamples();

  const printed = Object.fromEntries(scripts.map((name) => [name, run("node", name).trim()]));
  console.log(printed);
  assert.match(printed["park.js"], /^found \d+\.\d+/);
  assert.match(printed["improve.js"], /^cost \d/);
  assert.match(printed["drive.js"], /^new\nkept\nrepaired$/);
  assert.match(printed["road.js"], /^found/);
  assert.match(printed["generate.js"], /^found/);
  assert.match(printed["refused.js"], /^options: .*did you mean `reverse_penalty`\?$/);

  copyFileSync(join(import.meta.dirname, "package-api.js"), join(folder, "promises.js"));
  run("node", "promises.js");

  const tools = join(root, "www/node_modules");
  const strict = ["--noEmit", "--strict", "--allowJs", "--checkJs", "--module", "nodenext"];
  const types = ["--typeRoots", join(tools, "@types"), "--types", "node"];
  execFileSync(join(tools, ".bin/tsc"), [...strict, ...types, ...scripts], {
    cwd: folder,
    stdio: "inherit",
  });

  assert.equal(await printedInBrowser(folder), printed["park.js"]);
  write("index.html", '<script type="module" src="park.js"></script>');
  run(join(tools, ".bin/vite"), "build", "--base", "./", "--logLevel", "error");
  assert.equal(await printedInBrowser(join(folder, "dist")), printed["park.js"]);
  console.log("The package plans in Node and in Chromium, and its types check.");
} finally {
  rmSync(folder, { recursive: true });
}
