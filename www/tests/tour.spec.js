import { expect, test } from "./site.js";

const INKS = {
  primitive: [0x93, 0x33, 0xea],
  goal: [0x04, 0x7f, 0x5a],
  shortcut: [0xb4, 0x7d, 0x00],
};

test("each step of the tour shows its subject, and changes no setting", async ({ site, page }) => {
  const shows = (ink) =>
    expect.poll(() => site.painted("plan", INKS[ink]), ink).toBeGreaterThan(100);
  const next = async (title) => {
    await site.button("Next").click();
    await expect(page.locator("#tour h2")).toContainText(title);
  };
  await site.tab("Tour");
  await shows("primitive");

  await next("t-span");
  await expect(page.locator("#lab-status")).toHaveText("Proved minimal.");
  const kept = await site.figure("Kept per start");
  await site.field("t").fill("1");
  await expect(page.locator("#trip dt").last()).toHaveText("Ratio, at most 1");
  expect(await site.figure("Kept per start")).toBeGreaterThan(kept);

  await next("MILP");
  await expect(page.locator("#trip")).toContainText("at most 1.3");
  expect(await site.figure("Lower bound")).toBe(await site.figure("Kept per start"));

  await next("PrAC");
  await shows("goal");
  await next("DAG");
  await shows("shortcut");
  await site.button("To the race").click();
  await expect(page.locator("#race")).toBeVisible();

  await site.tab("Method");
  await expect(site.field("Shortcuts")).not.toBeChecked();
  expect(await site.number("λ")).toBe(0.75);
});

test("the race gives each planner's time and figures, and draws its path", async ({
  site,
  page,
}) => {
  await site.tab("Race");
  await expect(page.locator("#race")).toHaveAttribute("aria-busy", "false");
  const figures = {};
  for (const planner of ["prac", "paper", "hybrid-astar", "smoothed-hybrid-astar"]) {
    const numbers = page.locator(`[data-planner=${planner}] :is(strong, dd)`);
    const [time, length, , jerk] = (await numbers.allTextContents()).map(parseFloat);
    expect(Math.min(time, length, jerk), planner).toBeGreaterThan(0);
    figures[planner] = { length, jerk };
  }
  await site.settled();
  expect(parseFloat(await site.status.textContent())).toBe(figures.prac.length);
  expect(figures.prac.jerk).toBeLessThan(figures["hybrid-astar"].jerk);
  for (const ink of [INKS.primitive, [0xdb, 0x27, 0x77], [0x0e, 0x74, 0x90]]) {
    expect(await site.painted("plan", ink)).toBeGreaterThan(50);
  }
});

test("a planner that cannot take a scene says so, and the rest race on", async ({ site, page }) => {
  await site.openExample("A busy lot");
  await site.tab("Race");
  await expect(page.locator("[data-planner=hybrid-astar]")).toContainText("plans no timing");
  await expect(page.locator("[data-planner=prac]")).toContainText("Length");
});
