import { expect, test, yard } from "./site.js";

const longYard = (more) =>
  yard({ bounds: [-10, -15, 70, 15], goal: { x: 60, y: 0, heading: 0 }, ...more });
const sideways = (rows) => Math.max(...rows.map((row) => Math.abs(row.y)));
const stops = (rows) => rows.filter((row, index) => row.s === rows[index + 1]?.s).length;

async function openAt(site, scene, seconds) {
  await site.openScene(scene);
  await site.settled();
  await site.seek(seconds);
}

test("the driving car goes round a cone that is dropped ahead of it", async ({ site }) => {
  await openAt(site, longYard(), 3);
  const pixel = await site.pixels();
  await site.button("Drop a cone").click();
  await site.field("Playback speed").selectOption("1×");
  await site.button("Play").click();
  await site.page.mouse.click(...pixel([45, 0]));
  await site.replanned();
  const then = await site.time();
  await expect.poll(site.time).toBeGreaterThan(then);

  const rows = await site.path();
  expect(sideways(rows.filter((row) => row.t < 3))).toBe(0);
  expect(sideways(rows)).toBeGreaterThan(1.2);
  expect(stops(rows)).toBe(0);
  expect(await site.faults()).toBe("");
});

test("the goal is dragged while the car drives, and the drive has no jump", async ({ site }) => {
  await openAt(site, longYard(), 4);
  const pixel = await site.pixels();
  await site.field("Playback speed").selectOption("1×");
  await site.button("Play").click();
  await site.page.mouse.move(...pixel([61, 0]));
  await site.page.mouse.down();
  for (const y of [2, 4, 6, 8]) {
    await site.page.mouse.move(...pixel([61, y]));
    await site.found();
  }
  await site.page.mouse.up();
  await site.replanned();
  expect((await site.path()).at(-1).y).toBeCloseTo(8, 0);
  expect(await site.faults()).toBe("");

  await site.button("Plan again from the start").click();
  await expect(site.status).not.toContainText("replanned");
  expect(await site.time()).toBe(0);
});

test("a parked car is moved into the way, and out of it by undo", async ({ site }) => {
  const polygon = [
    [33, 8],
    [37.5, 8],
    [37.5, 9.8],
    [33, 9.8],
  ];
  await openAt(site, longYard({ obstacles: [{ polygon }] }), 5);
  await site.drag([35, 9], [35, 0]);
  await site.replanned();
  expect(await site.faults()).toBe("");
  expect(sideways(await site.path())).toBeGreaterThan(1.8);
  await site.button("Undo").click();
  expect([await site.faults(), await site.time()]).toEqual(["", 5]);
});

test("with its goal blocked the car brakes, and drives on once it is free", async ({ site }) => {
  await openAt(site, longYard(), 5);
  await site.button("Drop a cone").click();
  await site.click([61, 0]);
  await expect(site.status).toContainText("The vehicle brakes");
  await site.field("Playback speed").selectOption("16×");
  await site.button("Play").click();
  await expect(site.page.locator("#plot-speed strong")).toHaveText("0.00");
  await site.button("Delete").click();
  await expect(site.button("Play")).toBeVisible();
  expect(stops(await site.path())).toBe(1);
  expect(await site.faults()).toBe("");
});

test("time goes on for a car that has had to stop, and it drives on when it can", async ({
  site,
}) => {
  await openAt(site, longYard(), 8);
  const { x } = (await site.path()).find((row) => row.t >= 8);
  await site.button("Draw a person's track").click();
  await site.drag([x + 6, 0], [x - 4, 0]);
  await expect(site.status).toContainText("too late to avoid");
  await site.field("Playback speed").selectOption("8×");
  await site.button("Play").click();
  await site.replanned();
  expect((await site.path()).at(-1).x).toBeCloseTo(60, 3);
});

test("a blocked waypoint is named, and the car brakes", async ({ site }) => {
  const polygon = [
    [33, 6],
    [41, 6],
    [41, 12],
    [33, 12],
  ];
  await openAt(site, longYard({ obstacles: [{ polygon }] }), 5);
  await site.button("Add a waypoint").click();
  await site.click([37, 9]);
  await expect(site.status).toContainText("waypoint 1. The vehicle brakes");
});

test("a cone on the car, or too near it, is said to be so", async ({ site }) => {
  await openAt(site, longYard(), 8);
  const { x } = (await site.path()).find((row) => row.t >= 8);
  await site.button("Drop a cone").click();
  await site.click([x + 1, 0]);
  await expect(site.status).toContainText("in the vehicle's place");
  await site.type("Selection x", x + 5);
  await expect(site.status).toContainText("too late to avoid");
  await site.type("Selection x", x + 25);
  await site.replanned();
  expect([await site.faults(), await site.time()]).toEqual(["", 8]);
});

test("an edit after arrival, or to the start, plans from the start", async ({ site }) => {
  await openAt(site, longYard(), 5);
  await site.type("Start y", 1);
  await expect.poll(site.time).toBe(0);
  await site.settled();
  await site.field("Time along the path").press("End");
  await site.type("Goal x", 50);
  await expect.poll(site.time).toBe(0);
  expect(await site.faults()).toBe("");
});

test("a track is drawn, and the car lets the person cross", async ({ site, page }) => {
  const corridor = [-2, 2].map((y) => ({
    polyline: [
      [-10, y],
      [40, y],
    ],
  }));
  await openAt(site, yard({ obstacles: corridor }), 0);
  const alone = (await site.path()).at(-1).t;
  await site.button("Draw a person's track").click();
  await site.drag([14, -8], [14, 8]);
  const { track } = (await site.scene()).obstacles[2];
  expect(track.flat().map(Math.round)).toEqual([0, 14, -8, 2, 13, 14, 8, 2]);
  expect((await site.path()).at(-1).t).toBeGreaterThan(alone + 1);
  expect(await site.faults()).toBe("");

  const shaded = await page.locator("#plot-distance canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red > 150 && data[at + 1] < 90).length;
  });
  expect(shaded).toBeGreaterThan(200);

  await site.type("Selection sets off at", 40);
  await expect.poll(async () => (await site.path()).at(-1).t).toBeCloseTo(alone, 6);
  await site.type("Selection speed", 2);
  expect((await site.scene()).obstacles[2].track[1][0]).toBeCloseTo(48, 1);
});

test("a car's track that is drawn on the way sets off then", async ({ site }) => {
  await openAt(site, longYard(), 4);
  await site.button("Draw a car's track").click();
  await site.click([30, -12], [30, 10], [55, 10], [55, 10]);
  await site.replanned();
  const [{ track }] = (await site.scene()).obstacles;
  expect(track[0][0]).toBe(4);
  expect(track.length).toBeGreaterThan(3);
  expect(await site.faults()).toBe("");
});

test("a cone on a road is driven round at speed", async ({ site }) => {
  await site.openExample("A road with stopped cars");
  await site.settled();
  const { x, y } = (await site.path()).at(-1200);
  await site.seek(2);
  await site.button("Drop a cone").click();
  await site.click([x + 12, y + 1]);
  await site.replanned();
  expect(await site.faults()).toBe("");
});

test("Park anywhere takes a near free bay, from the start or on the way", async ({ site }) => {
  const far = await site.found();
  await site.button("Park anywhere").click();
  await expect.poll(() => site.found()).toBeLessThan(far / 3);
  expect(await site.faults()).toBe("");

  await site.button("Undo").click();
  await site.settled();
  await site.seek(19);
  await site.button("Park anywhere").click();
  await site.replanned();
  expect(await site.number("Goal y")).toBeGreaterThan(13);
  expect(await site.faults()).toBe("");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("a finger drops a cone on the way, and draws a track", async ({ site }) => {
    await openAt(site, longYard(), 3);
    const touch = await site.fingers();
    await site.button("Drop a cone").tap();
    await touch("touchStart", [40, 0]);
    await touch("touchEnd");
    await site.replanned();
    await site.button("Draw a person's track").tap();
    await touch("touchStart", [25, 12]);
    await touch("touchMove", [25, 0]);
    await touch("touchMove", [32, -12]);
    await touch("touchEnd");
    await expect(site.page.locator("#plot-distance")).toBeVisible();
    expect((await site.scene()).obstacles[1].track).toHaveLength(3);
    expect(await site.faults()).toBe("");
  });
});
