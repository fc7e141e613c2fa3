import { example, expect, test, yard } from "./site.js";

const FAULT = [0xdc, 0x26, 0x26];

test("the path follows the goal while it is dragged", async ({ site }) => {
  await site.openScene(yard());
  expect(await site.found()).toBeCloseTo(25, 3);
  await site.drag([26, 0], [31, 8], () => expect.poll(() => site.found()).toBeGreaterThan(30));
  const last = (await site.path()).at(-1);
  expect(last.x).toBeCloseTo(await site.number("Goal x"), 3);
  expect(last.y).toBeCloseTo(await site.number("Goal y"), 3);
});

test("the downloaded path runs from start to goal in rows 0.02 m apart", async ({ site }) => {
  const { start, goal } = example("parking-lot");
  expect(Number(await site.status.getAttribute("data-planning-ms"))).toBeGreaterThan(0);
  const rows = await site.path();
  const gaps = rows.slice(1).map((row, index) => row.s - rows[index].s);
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...gaps)).toBeCloseTo(0.02, 3);
  for (const key of ["x", "y", "heading"]) {
    expect(rows[0][key]).toBeCloseTo(start[key], 3);
    expect(rows.at(-1)[key]).toBeCloseTo(goal[key], 3);
  }
});

test("it goes on improving at rest, until a change cancels that", async ({ site }) => {
  await site.tab("Method");
  await site.field("Smoothing").selectOption("None");
  await site.field("λ").fill("0");
  await site.field("Improve for").fill("10");
  const first = await site.found();
  await expect
    .poll(async () => (await site.figure("First cost")) - (await site.figure("Cost now")))
    .toBeGreaterThan(0);
  expect(await site.found()).toBe(first);

  await site.openScene(yard());
  await site.found();
  expect((await site.path()).at(-1).x).toBeCloseTo(25, 3);
});

test("a blocked goal is named and marked, with its obstacle", async ({ site, page }) => {
  expect(await site.painted("top", FAULT)).toBeLessThan(50);
  await site.drag([32.9, 28.8], [22.5, 27.5]);
  await site.state("error");
  await expect(site.status).toHaveText("The goal touches the marked obstacle.");
  expect(await site.painted("top", FAULT)).toBeGreaterThan(500);
  await expect(page.locator("#download-path")).toBeDisabled();
});

test("a goal that is walled in has no path, and is marked", async ({ site }) => {
  const polyline = [
    [22, -3],
    [31, -3],
    [31, 3],
    [22, 3],
    [22, -3],
  ];
  await site.openScene(yard({ obstacles: [{ polyline }] }));
  await site.state("no-path");
  await expect(site.status).toHaveText("No path: there is no way in to the goal.");
  expect(await site.painted("top", FAULT)).toBeGreaterThan(500);
});

test("reverse stretches are dashed, and forward ones are not", async ({ site }) => {
  const dashed = async (x) => {
    await site.openScene(yard({ name: `To ${x}`, goal: { x, y: 0, heading: 0 } }));
    await site.found();
    return String(await site.save("Picture SVG")).includes("stroke-dasharray");
  };
  expect([await dashed(6), await dashed(-6)]).toEqual([false, true]);
});

test("a road plans with the route set, which is fetched only then", async ({ site, page }) => {
  const fetched = () =>
    page.evaluate(() => performance.getEntries().some(({ name }) => /route.*\.bin/.test(name)));
  expect(await fetched()).toBe(false);
  const road = example("road");
  await site.openExample(road.name);
  await site.found();
  expect(await fetched()).toBe(true);
  const rows = await site.path();
  expect(rows[0].speed).toBeCloseTo(road.start.speed, 6);
  expect(rows.at(-1).speed).toBeCloseTo(road.goal.speed, 6);
});

test("a download that stalls holds up no scene that can do without it", async ({ site, page }) => {
  await page.route("**/route-*.bin", () => {});
  await site.openExample("A winding road");
  await site.state("planning");
  await site.openScene(yard());
  expect(await site.found()).toBeCloseTo(25, 3);
});

test("lots and roads are opened and planned while the file readers' download stalls", async ({
  site,
  page,
}) => {
  await page.route("**/*.wasm", () => {});
  await site.open({ "car.json": example("parking-lot").vehicle });
  await site.state("planning");
  await site.openExample("A winding road");
  await site.found();
  await site.openScene(yard());
  expect(await site.found()).toBeCloseTo(25, 3);
});

test("an example that never arrives is forgotten once a file is opened", async ({ site, page }) => {
  await page.route("**/winding-road*.json", () => {});
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.locator("#examples > button").click();
  await page.locator("#examples .items").getByText("A winding road", { exact: true }).click();
  await site.openScene(yard());
  await site.found();
  await page.clock.runFor(1000);
  expect(await site.found()).toBeCloseTo(25, 3);
});

test("an opened scene's controls appear together with its path", async ({ site, page }) => {
  // With the timers held, no plan counts as slow.
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.locator("#scene-name").evaluate((name) => {
    const note = () => {
      window.stateWhenNamed ??= document.querySelector("#status").dataset.state;
    };
    new MutationObserver(note).observe(name, { characterData: true, subtree: true });
  });
  await site.openScene(yard());
  expect(await page.evaluate(() => window.stateWhenNamed)).toBe("found");
});
