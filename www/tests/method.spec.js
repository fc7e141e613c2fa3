import { expect, test, yard } from "./site.js";

test.beforeEach(async ({ site }) => {
  await site.tab("Method");
  await site.field("Improve for").fill("0");
  await site.settled();
});

test("each layer adds to the picture", async ({ site }) => {
  await site.field("Swept body").uncheck();
  const bare = await site.painted("plan");
  const layers = [
    "Swept body",
    "Lattice",
    "Primitives",
    "Search trees",
    "Before smoothing",
    "Shortcuts",
  ];
  for (const layer of layers) {
    await site.field(layer).check();
    await expect.poll(() => site.painted("plan"), layer).toBeGreaterThan(bare + 50);
    await site.field(layer).uncheck();
    await expect.poll(() => site.painted("plan"), layer).toBe(bare);
  }
});

test("the trees are replayed as they grew", async ({ site }) => {
  await site.field("Swept body").uncheck();
  await site.field("Search trees").check();
  await site.settled();
  const whole = await site.painted("plan");
  await site.button("Replay the search").click();
  expect(await site.painted("plan")).toBeLessThan(0.8 * whole);
  await expect.poll(() => site.painted("plan")).toBe(whole);
});

test("smoothing and the control set change the path", async ({ site }) => {
  const smoothed = await site.found();
  await site.field("Smoothing").selectOption("None");
  const rough = await site.found();
  expect(rough).not.toBe(smoothed);
  await site.field("Control set").selectOption("paper");
  expect(await site.found()).not.toBe(rough);
  await site.button("Reset the planner's settings").click();
  expect(await site.found()).toBe(smoothed);
});

test("the penalties decide between reversing and going round", async ({ site }) => {
  await site.openScene(yard({ bounds: [-40, -30, 40, 30], goal: { x: -20, y: 0, heading: 0 } }));
  expect(await site.found()).toBeCloseTo(20, 3);
  await site.field("Reverse penalty").fill("5");
  expect(await site.found()).toBeGreaterThan(30);
});

test("a preset or a number changes the vehicle", async ({ site }) => {
  await site.tab("Scene");
  await site.field("Preset").selectOption("City car");
  await site.type("Turning radius", 4);
  await site.found();
  expect((await site.scene()).vehicle).toMatchObject({ width: 1.63, max_curvature: 0.25 });
  await expect(site.field("Preset").locator(":checked")).toHaveText("Your own");
});

test("every control has a line that explains it", async ({ page }) => {
  const controls = await page.getByRole("tabpanel").locator("input, select").all();
  expect(controls.length).toBeGreaterThan(10);
  for (const control of controls) await expect(control).toHaveAccessibleDescription(/\w+ \w+/);
});

test("each smoothing plans with either λ, and a set for the other kind of scene is refused", async ({
  site,
}) => {
  await site.openScene(yard({ goal: { x: 20, y: 6, heading: 0 } }));
  for (const smoothing of ["None", "Greedy", "DAG"]) {
    for (const lambda of ["0", "1"]) {
      await site.field("Smoothing").selectOption(smoothing);
      await site.field("λ").fill(lambda);
      await site.settled();
      expect(await site.faults()).toBe("");
    }
  }
  await site.field("Control set").selectOption("route");
  await expect(site.status).toContainText("the control set is for roads");
  await site.openExample("A winding road");
  await site.found();
  await site.field("λ").fill("0.5");
  await site.field("Control set").selectOption("parking");
  await expect(site.status).toContainText("the control set has no speeds");
});
