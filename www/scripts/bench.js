/**
 * Times the built site in Chromium: planning against the native binary, and frames a second while
 * the goal and then a parked car are dragged in the scene with the most obstacles.
 *
 *   npm run --prefix www bench [-- FOLDER...]
 */

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { chromium } from "@playwright/test";
import { projectFile, Site } from "../tests/site.js";
import { host, launchOptions } from "./browser.js";

const RUNS = 5;
const DRAG_SECONDS = 5;

const binary = process.env.LATTICE_PLANNER ?? projectFile("target/release/lattice-planner");
const given = process.argv.slice(2).map((folder) => resolve(process.env.INIT_CWD ?? "", folder));
const files = (given.length > 0 ? given : [projectFile("scenes")]).flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".json"))
    .map((name) => join(folder, name)),
);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const round = (value) => Number(value.toFixed(2));

async function load(site, file) {
  await site.page.locator("input#open").setInputFiles(file);
  const length = await site.found();
  return { length, planning_ms: Number(await site.status.getAttribute("data-planning-ms")) };
}

async function timePlanning(site, file) {
  const [native, wasm] = [[], []];
  for (let run = 0; run < RUNS; run += 1) {
    native.push(JSON.parse(execFileSync(binary, ["plan", file, "--json"])));
    wasm.push(await load(site, file));
  }
  const [nativeMs, wasmMs] = [native, wasm].map((runs) => median(runs.map((it) => it.planning_ms)));
  return {
    scene: basename(file, ".json"),
    "native ms": round(nativeMs),
    "wasm ms": round(wasmMs),
    ratio: round(wasmMs / nativeMs),
    "same length": native[0].length === wasm[0].length,
  };
}

/** Runs in the page. The pointer moves in every frame, so that each has all of a drag's work. */
async function circle({ x, y, seconds }) {
  const counts = { frames: 0, "status changes": 0 };
  const observer = new MutationObserver(() => (counts["status changes"] += 1));
  const changes = { characterData: true, childList: true, subtree: true };
  observer.observe(document.querySelector("#status"), changes);
  const began = performance.now();
  for (let now = began; now < began + 1000 * seconds; counts.frames += 1) {
    const angle = (now - began) / 500;
    const at = { clientX: x + 40 * Math.sin(angle), clientY: y + 40 * (1 - Math.cos(angle)) };
    document.querySelector("#picture").dispatchEvent(new PointerEvent("pointermove", at));
    now = await new Promise(requestAnimationFrame);
  }
  observer.disconnect();
  return counts;
}

async function timeDrag(site, place) {
  const { page } = site;
  const [x, y] = (await site.pixels())(place);
  await page.mouse.move(x, y);
  await page.mouse.down();
  const counts = await page.evaluate(circle, { x, y, seconds: DRAG_SECONDS });
  await page.mouse.up();
  await site.button("Undo").click();
  return Object.fromEntries(
    Object.entries(counts).map(([name, count]) => [`${name}/s`, round(count / DRAG_SECONDS)]),
  );
}

const server = await host(projectFile("www/dist"));
const browser = await chromium.launch(launchOptions);
try {
  const viewport = { width: 1440, height: 900 };
  const site = new Site(await browser.newPage({ viewport, reducedMotion: "reduce" }));
  await site.page.goto(server.url);
  await site.tab("Method");
  // The first seconds of improving let the browser finish compiling.
  await site.settled();
  await site.field("Improve for").fill("0");
  const rows = [];
  for (const file of files) rows.push(await timePlanning(site, file));
  console.table(rows);
  console.log(`Median wasm time over native time: ${median(rows.map((row) => row.ratio))}`);

  const scenes = files.map((file) => ({ file, ...JSON.parse(readFileSync(file, "utf8")) }));
  const [{ file, goal, obstacles }] = scenes.sort(
    (a, b) => b.obstacles.length - a.obstacles.length,
  );
  await site.button("Reset the planner's settings").click();
  await site.tab("Scene");
  await load(site, file);
  const corners = obstacles.findLast((it) => it.polygon?.length === 4).polygon;
  const car = [0, 1].map((axis) => (corners[0][axis] + corners[2][axis]) / 2);
  console.log(`Dragging in ${basename(file)}, with ${obstacles.length} obstacles:`);
  console.table({ goal: await timeDrag(site, [goal.x, goal.y]), car: await timeDrag(site, car) });
  if (rows.some((row) => !row["same length"])) process.exitCode = 1;
} finally {
  await browser.close();
  server.close();
}
