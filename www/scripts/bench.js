/**
 * Times the built site in Chromium: the first plan against later ones, planning against the native
 * binary, and frames a second in drags and among traffic.
 *
 *   npm run --prefix www bench [-- FOLDER...]
 */

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { chromium } from "@playwright/test";
import { example, projectFile, Site } from "../tests/site.js";
import { host, launchOptions } from "./browser.js";

const RUNS = 5;
const DRAG_SECONDS = 5;
const MOVERS = 30;
const VIEWPORT = { width: 1440, height: 900 };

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

/** In a new browser, which has compiled nothing yet. */
async function timeFirstPlan(url) {
  const browser = await chromium.launch(launchOptions);
  try {
    const site = new Site(await browser.newPage({ viewport: VIEWPORT }));
    await site.page.goto(url);
    await site.found();
    const shown = await site.page.evaluate(() => performance.now());
    const first = Number(await site.status.getAttribute("data-planning-ms"));
    await site.settled();
    const later = [];
    for (let run = 0; run < RUNS; run += 1) {
      later.push((await load(site, projectFile("scenes/parking-lot.json"))).planning_ms);
    }
    const figures = {
      "shown after ms": shown,
      "first ms": first,
      "later ms": median(later),
      ratio: first / median(later),
    };
    return Object.fromEntries(Object.entries(figures).map(([name, it]) => [name, round(it)]));
  } finally {
    await browser.close();
  }
}

/** The busy lot, with people walking along its edge until there are so many movers. */
function crowdedLot() {
  const scene = example("busy-lot");
  const { polygon } = scene.obstacles.find((it) => it.track && it.polygon.length === 8);
  for (let count = scene.obstacles.filter((it) => it.track).length; count < MOVERS; count += 1) {
    const [x, y] = [0.5 + 0.7 * (count % 4), 1 + 0.8 * count];
    scene.obstacles.push({
      polygon,
      track: [
        [0, x, y, 0],
        [60, x, 32 - y, 0],
      ],
    });
  }
  return scene;
}

/** Before any browser runs, which would slow it. */
function planNatively(file) {
  const plan = () => JSON.parse(execFileSync(binary, ["plan", file, "--json"]));
  return Array.from({ length: RUNS }, plan);
}

async function timePlanning(site, file, native) {
  const wasm = [];
  for (let run = 0; run < RUNS; run += 1) wasm.push(await load(site, file));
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

async function countFrames({ page }, [x, y]) {
  const counts = await page.evaluate(circle, { x, y, seconds: DRAG_SECONDS });
  return Object.fromEntries(
    Object.entries(counts).map(([name, count]) => [`${name}/s`, round(count / DRAG_SECONDS)]),
  );
}

async function timeDrag(site, place) {
  const pixel = (await site.pixels())(place);
  await site.page.mouse.move(...pixel);
  await site.page.mouse.down();
  const counts = await countFrames(site, pixel);
  await site.page.mouse.up();
  await site.button("Undo").click();
  return counts;
}

const server = await host(projectFile("www/dist"));
const loads = [];
for (let run = 0; run < RUNS; run += 1) loads.push(await timeFirstPlan(server.url));
console.table(loads);
console.log(`Median first plan over later ones: ${median(loads.map((row) => row.ratio))}`);

const natives = new Map(files.map((file) => [file, planNatively(file)]));
const browser = await chromium.launch(launchOptions);
try {
  const site = new Site(await browser.newPage({ viewport: VIEWPORT }));
  await site.page.goto(server.url);
  await site.settled();
  const rows = [];
  for (const file of files) rows.push(await timePlanning(site, file, natives.get(file)));
  console.table(rows);
  console.log(`Median wasm time over native time: ${median(rows.map((row) => row.ratio))}`);

  await site.page.emulateMedia({ reducedMotion: "reduce" });
  const scenes = files.map((file) => ({ file, ...JSON.parse(readFileSync(file, "utf8")) }));
  const [{ file, goal, obstacles }] = scenes.sort(
    (a, b) => b.obstacles.length - a.obstacles.length,
  );
  await load(site, file);
  const corners = obstacles.findLast((it) => it.polygon?.length === 4).polygon;
  const car = [0, 1].map((axis) => (corners[0][axis] + corners[2][axis]) / 2);
  const frames = {
    [`Dragging the goal in ${basename(file)}`]: await timeDrag(site, [goal.x, goal.y]),
    "Dragging a parked car there": await timeDrag(site, car),
  };
  await site.openScene(crowdedLot());
  await site.settled();
  await site.button("Play").click();
  frames[`Driving among ${MOVERS} movers`] = await countFrames(site, [0, 0]);
  frames["Dragging a parked car meanwhile"] = await timeDrag(site, [10.9, 28.8]);
  console.table(frames);
  if (rows.some((row) => !row["same length"])) process.exitCode = 1;
} finally {
  await browser.close();
  server.close();
}
