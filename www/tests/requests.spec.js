/** Editing what version 2 of a scene can ask for. */

import { expect, test, yard } from "./site.js";

test.beforeEach(({ site }) => site.openScene(yard()));

test("waypoints are added, given headings, reordered and deleted", async ({ site }) => {
  for (const place of [
    [18, -3],
    [9, 3],
  ]) {
    await site.button("Add a waypoint").click();
    await site.click(place);
  }
  await site.button("Pass it earlier").click();
  await site.type("Waypoint heading", 0);
  await site.type("Waypoint heading tolerance", 10);
  const { via } = await site.scene();
  expect(via.map(({ x }) => Math.round(x))).toEqual([9, 18]);
  expect(via[0].tolerance.heading).toBeCloseTo(Math.PI / 18, 9);
  expect(await site.faults()).toBe("");

  await site.drag([18, -3], [18, 2]);
  expect((await site.scene()).via[1].y).toBeCloseTo(2, 0);
  await site.button("Delete").click();
  expect((await site.scene()).via).toEqual([via[0]]);
  await site.button("Undo").click();
  expect((await site.scene()).via).toHaveLength(2);
});

test("a tolerance, or a nearer goal, shortens the path", async ({ site, page }) => {
  await page.getByText("Tolerance and margin").click();
  await site.type("Goal position tolerance", 2);
  await expect.poll(() => site.found()).toBeLessThan(24);
  await site.button("Add another goal").click();
  await site.click([13, 0]);
  await expect.poll(() => site.found()).toBeLessThan(13);
  expect(await site.faults()).toBe("");
});

test("a zone is driven round, or with no cost, slowly through", async ({ site }) => {
  await site.button("Draw a zone").click();
  await site.drag([10, -1], [15, 1]);
  await expect.poll(() => site.found()).toBeGreaterThan(25.05);
  await site.type("Selection cost", 1);
  await site.type("Selection speed limit", 0.5);
  await site.settled();
  expect((await site.path()).find((row) => row.x > 12).speed).toBeCloseTo(0.5, 3);
  await site.type("Selection cost", 0.2);
  await expect(site.status).toContainText("zones[0].cost");
});

test("the footprint is reshaped by dragging and by its numbers", async ({ site, page }) => {
  await site.field("Own footprint").check();
  await page.getByText("Footprint corners").click();
  await site.button("Add one after Footprint corner 1").click();
  await site.type("Footprint corner 2 x", 5);
  await page.locator("#footprint circle").nth(2).hover();
  await page.mouse.down();
  const { x, y } = await page.locator("#footprint circle").nth(2).boundingBox();
  await page.mouse.move(x + 6, y - 20);
  await page.mouse.up();
  const { footprint } = (await site.scene()).vehicle;
  expect(footprint).toHaveLength(5);
  expect(footprint[2][1]).toBeGreaterThan(0.2);
  expect(await site.faults()).toBe("");

  await site.type("Footprint corner 2 x", -3);
  await expect(site.status).toContainText("crosses itself");
  await site.field("Own footprint").uncheck();
  expect((await site.scene()).vehicle.front_overhang).toBeCloseTo(footprint[2][0] - 2.75, 3);
});

test("a route makes a road, its corners are edited, and deleting it makes a lot", async ({
  site,
  page,
}) => {
  await site.button("Draw a route").click();
  await site.click([0, 0], [25, 0], [25, 0]);
  await site.type("Cruising speed", 2);
  await page.getByText("Corners", { exact: true }).click();
  await site.button("Add one after Corner 0").click();
  await site.type("Corner 1 y", 1);
  await site.settled();
  expect((await site.scene()).route).toHaveLength(3);
  expect(Math.max(...(await site.path()).map((row) => row.y))).toBeGreaterThan(0.2);
  expect(await site.faults()).toBe("");
  await site.button("Delete").click();
  expect(await site.scene()).toEqual(yard());
});

test("a start may be rolling in a lot", async ({ site, page }) => {
  await page.getByText("Wheel and speed").click();
  await site.field("Gear at the start").selectOption("Reverse");
  await site.type("Start speed", 1);
  await site.settled();
  expect((await site.path())[0]).toMatchObject({ direction: -1, speed: 1 });
  expect(await site.faults()).toBe("");
});

test("the keyboard adds one of everything", async ({ site, page }) => {
  await page.locator("#picture").focus();
  for (const key of "ohtigzr") await page.keyboard.type(`${key}\n`);
  const scene = await site.scene();
  const counts = ["obstacles", "via", "other_goals", "zones", "route"].map(
    (it) => scene[it].length,
  );
  expect(counts).toEqual([3, 1, 1, 1, 2]);
});
