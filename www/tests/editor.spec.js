import { expect, test, yard } from "./site.js";

const box = {
  polygon: [
    [10, 6],
    [16, 6],
    [16, 10],
    [10, 10],
  ],
};

test("the goal snaps into a free bay", async ({ site }) => {
  await site.drag([32.9, 28.8], [19.6, 28.3]);
  expect(await site.number("Goal x")).toBeCloseTo(19.125, 1);
  expect(await site.number("Goal heading")).toBeCloseTo(-90, 0);
});

test("the grip at the nose turns the start", async ({ site }) => {
  await site.openScene(yard());
  const pixel = await site.pixels();
  const [x, y] = pixel([3.7, 0]);
  await site.page.mouse.move(x + 22, y);
  await site.page.mouse.down();
  await site.page.mouse.move(...pixel([1.375, 6]), { steps: 3 });
  await site.page.mouse.up();
  expect(await site.number("Start heading")).toBe(90);
});

test("cars, walls and polygons are added, duplicated, deleted and undone", async ({ site }) => {
  await site.openScene(yard());
  await site.button("Add a parked car").click();
  await site.click([12, 8]);
  await site.button("Duplicate").click();
  await site.button("Draw a wall").click();
  await site.drag([0, -10], [20, -10]);
  await site.button("Draw a polygon").click();
  await site.click([25, 6], [32, 6], [30, 11], [25, 6]);
  const corners = async () =>
    (await site.scene()).obstacles.map((it) => it.polygon?.length ?? -it.polyline.length);
  expect(await corners()).toEqual([4, 4, -2, 3]);

  await site.click([10, -10]);
  await site.button("Delete").click();
  expect(await corners()).toEqual([4, 4, 3]);
  await site.button("Undo").click();
  await site.button("Undo").click();
  expect(await corners()).toEqual([4, 4, -2]);
  await site.button("Redo").click();
  expect(await corners()).toEqual([4, 4, -2, 3]);
});

test("an obstacle is moved and resized by dragging, and exactly by its fields", async ({
  site,
}) => {
  await site.openScene(yard({ obstacles: [box] }));
  await site.drag([13, 8], [18, 8]);
  await site.drag([21, 10], [23, 11]);
  expect(await site.number("Selection length")).toBeCloseTo(8, 0);
  expect(await site.number("Selection width")).toBeCloseTo(5, 0);

  const exact = { x: 20, y: -8, heading: 90, length: 4, width: "2,5" };
  for (const [name, value] of Object.entries(exact)) await site.type(`Selection ${name}`, value);
  const [{ polygon }] = (await site.scene()).obstacles;
  expect(polygon[0][0]).toBeCloseTo(21.25, 4);
  expect(polygon[0][1]).toBeCloseTo(-10, 4);
});

test("a number that is half typed goes to its own obstacle", async ({ site }) => {
  const other = { polygon: box.polygon.map(([x, y]) => [x + 12, y]) };
  await site.openScene(yard({ obstacles: [box, other] }));
  const pixel = await site.pixels();
  await site.page.mouse.click(...pixel([13, 8]));
  await site.field("Selection y").fill("-8");
  await site.page.mouse.click(...pixel([25, 8]));
  expect((await site.scene()).obstacles.map((it) => it.polygon[0][1])).toEqual([-10, 6]);
});

test("a number out of range is refused, and the field returns to what it was", async ({ site }) => {
  await site.type("Width", -1);
  await expect(site.status).toContainText("vehicle.width");
  await expect(site.field("Width")).toHaveValue("1.85");
  await site.type("Goal x", "12 m");
  await expect(site.status).toContainText("Goal x: “12 m” is not a number");
});

test("the wheel zooms about the pointer, and the ground pans", async ({ site, page }) => {
  await site.openScene(yard());
  const before = await site.pixels();
  await page.mouse.move(...before([10, 5]));
  await page.mouse.wheel(0, -200);
  const zoomed = await site.pixels();
  expect(Math.abs(zoomed([10, 5])[0] - before([10, 5])[0])).toBeLessThan(2);
  expect(zoomed([20, 5])[0]).toBeGreaterThan(before([20, 5])[0] + 50);
  await site.drag([10, 8], [15, 8]);
  expect(Math.abs((await site.pixels())([10, 8])[0] - zoomed([15, 8])[0])).toBeLessThan(2);
});

test("the keyboard alone adds, moves, turns, deletes and undoes", async ({ site, page }) => {
  await site.openScene(yard({ goal: { x: 25, y: 8, heading: 0 } }));
  await page.locator("#picture").focus();
  const press = async (keys) => {
    for (const key of keys.split(" ")) await page.keyboard.press(key);
  };
  await press("n n Shift+ArrowRight ArrowUp");
  expect([await site.number("Goal x"), await site.number("Goal y")]).toEqual([26, 8.1]);
  await press("c Enter Shift+Q");
  expect(await site.number("Selection heading")).toBeCloseTo(15, 2);
  await press("Control+d Delete Control+z");
  expect((await site.scene()).obstacles).toHaveLength(2);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("the picture stays in sight over the controls", async ({ site, page }) => {
    await site.tab("Method");
    await site.field("Either way round").check();
    await expect(page.locator("#picture")).toBeInViewport({ ratio: 1 });
  });

  test("a finger drags the goal, and two fingers zoom", async ({ site }) => {
    await site.openScene(yard());
    const pixel = await site.pixels();
    const touch = await site.fingers();
    await touch("touchStart", [26, 0]);
    await touch("touchMove", [26, 6]);
    await touch("touchEnd");
    await expect.poll(() => site.number("Goal y")).toBeCloseTo(6, 0);

    await touch("touchStart", [10, -8], [20, -8]);
    await touch("touchMove", [5, -8], [25, -8]);
    await touch("touchEnd");
    const width = (of) => of([10, 0])[0] - of([0, 0])[0];
    expect(width(await site.pixels()) / width(pixel)).toBeCloseTo(2, 1);
  });
});
