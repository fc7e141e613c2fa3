import { readdirSync, readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { example, expect, projectFile, Site, test, yard } from "./site.js";

const link = (work) => `#work=${deflateSync(work).toString("base64url")}`;
const fixture = (name) => readFileSync(projectFile(`tests/fixtures/${name}`), "utf8").trim();
const storedLink = fixture("link-v1.txt");

async function reloadWith(page, work) {
  await page.evaluate((text) => localStorage.setItem("lattice-planner.work", text), work);
  await page.reload();
}

test("every example opens and has a valid path", async ({ site }) => {
  const files = readdirSync(projectFile("scenes")).filter((file) => file.endsWith(".json"));
  expect(files.length).toBeGreaterThanOrEqual(8);
  for (const file of files) {
    await site.openExample(example(file.replace(".json", "")).name);
    await site.settled();
    expect(await site.faults(), file).toBe("");
  }
});

test("work survives a reload", async ({ site, page }) => {
  await site.drag([16.4, 28.8], [16.4, 22]);
  await site.tab("Method");
  await site.field("Either way round").check();
  const [scene, ground] = [await site.scene(), await site.painted("lot", [255, 255, 255])];
  await page.reload();
  await site.found();
  expect(await site.scene()).toEqual(scene);
  expect(await site.painted("lot", [255, 255, 255])).toBe(ground);
  await site.tab("Method");
  await expect(site.field("Either way round")).toBeChecked();
});

test("saved work of version 1 opens", async ({ site, page }) => {
  await reloadWith(page, fixture("saved-work-v1.txt"));
  await expect(page.locator("#scene-name")).toHaveText("Saved in version 1");
  await site.found();
  expect((await site.scene()).vehicle.margin).toBe(0.05);
  await site.tab("Method");
  await expect(site.field("Control set").locator(":checked")).toHaveText("Your own");
  await expect(site.field("Lattice")).toBeChecked();
  expect(await site.number("λ")).toBe(0.8);
});

test("saved work that is damaged is reported and set aside", async ({ site, page }) => {
  const damaged = fixture("saved-work-v1.txt").slice(0, 300);
  await reloadWith(page, damaged);
  await expect(site.status).toContainText("Your saved work could not be opened");
  await site.openScene(yard());
  await site.found();
  const kept = await page.evaluate(() => localStorage.getItem("lattice-planner.unreadable-work"));
  expect(kept).toBe(damaged);
});

test("a link holds the scene and the settings", async ({ site, page, context, browser }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await site.openScene(yard());
  await site.tab("Method");
  await site.field("λ").fill("0.25");
  await site.button("Share").click();
  await expect(page.getByText("Link copied")).toBeVisible();

  const other = new Site(await browser.newPage());
  await other.page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await other.found();
  expect(await other.scene()).toEqual(yard());
  await other.tab("Method");
  expect(await other.number("λ")).toBe(0.25);
  await other.page.close();
});

test("a link of version 1 opens, and can be undone", async ({ site, page, address }) => {
  await page.goto(address + storedLink);
  await expect(page.locator("#scene-name")).toHaveText("Version 1");
  await site.settled();
  expect(await site.faults()).toBe("");
  await site.tab("Method");
  await expect(site.field("Control set").locator(":checked")).toHaveText("Your own");
  expect(await site.number("Reverse penalty")).toBe(2);
  await site.button("Undo").click();
  await expect(page.locator("#scene-name")).toHaveText("Parking lot");
});

test("a bad link shows its error and leaves the work", async ({ site, page, address }) => {
  const before = await site.scene();
  const work = (more) => JSON.stringify({ version: 1, scene: JSON.stringify(yard()), ...more });
  const faults = [
    ["#work=not*base64", "damaged"],
    [storedLink.slice(0, 200), "cut short"],
    [link(work({ version: 2, novelty: true })), "newer"],
    [link(work({})), "settings"],
    [link(" ".repeat(9e6)), "more than 8 MB"],
    [link(work({ settings: { options: { lambda: 7 }, layers: {} } })), "lambda"],
    [link(work({ settings: { options: {}, layers: {}, custom_set: "AAAA" } })), "control set"],
  ];
  for (const [hash, cause] of faults) {
    await page.goto(address + hash);
    await expect(site.status).toContainText(cause);
    await site.state("error");
  }
  expect(await site.scene()).toEqual(before);
});

test("a bad file shows its error and leaves the work", async ({ site }) => {
  const [before, length] = [await site.scene(), await site.found()];
  await site.open({ "typo.json": { ...yard(), obstacels: [] } });
  await site.state("error");
  await expect(site.status).toContainText(/typo\.json.*did you mean `obstacles`/);
  await site.open({ "good.json": yard(), "broken.bin": "nonsense" });
  await expect(site.status).toContainText("broken.bin");
  await site.button("Dismiss").click();
  expect([await site.scene(), await site.found()]).toEqual([before, length]);
});

test("a ROS map, a TPCAP case and a vehicle open", async ({ site, page }) => {
  const yaml = "image: maps/Hall.pgm\nresolution: 0.1\norigin: [0, 0, 0]\n";
  await site.open({ "hall.yaml": yaml });
  await expect(site.status).toContainText("Hall.pgm together");
  const cells = Buffer.alloc(200 * 100, 254).fill(0, 200 * 50 + 60, 200 * 50 + 140);
  const image = Buffer.concat([Buffer.from("P5 200 100 255\n"), cells]);
  await site.open({ "hall.pgm": image, "hall.yaml": yaml });
  expect(await site.found()).toBeGreaterThan(5);
  expect((await site.scene()).bounds).toEqual([0, 0, 20, 10]);

  const robot = { ...yard().vehicle, wheelbase: 0.3, front_overhang: 0.1, rear_overhang: 0.1 };
  Object.assign(robot, { width: 0.7, max_curvature: 2 });
  await site.open({ "robot.json": robot, "hall.pgm": image, "hall.yaml": yaml });
  await expect(page.getByText("A map has no start or goal")).toBeVisible();
  await expect(site.field("Width")).toHaveValue("0.7");
  await site.found();

  await site.open({ "Case1.csv": "0,0,0,12,0,0,1,3,4,4,6,4,5,6" });
  await expect(page.locator("#scene-name")).toHaveText("Case1");
  expect(await site.found()).toBeCloseTo(12, 3);

  await site.open({ "van.json": { ...yard().vehicle, width: 2.2 } });
  await expect(site.field("Width")).toHaveValue("2.2");
});

test("a dropped file opens", async ({ site, page }) => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "yard.json"));
    return transfer;
  }, JSON.stringify(yard()));
  await page.dispatchEvent("#picture", "drop", { dataTransfer });
  expect(await site.found()).toBeCloseTo(25, 3);
});

test("a dropped CommonRoad scenario opens, and is edited with its goal region", async ({
  site,
  page,
}) => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "scenario.xml"));
    return transfer;
  }, fixture("commonroad-2020a.xml"));
  await page.dispatchEvent("#picture", "drop", { dataTransfer });
  await expect(page.getByText("Goal region 0")).toBeVisible();
  await site.found();
  const before = await site.scene();
  await site.type("Cruising speed", 7);
  await site.found();
  expect(await site.scene()).toEqual({ ...before, cruise_speed: 7 });
  await page.getByText("Goal region 0").click();
  await site.type("Goal region 0 Most speed", 12);
  expect((await site.scene()).goal_regions[0].speed[1]).toBe(12);
});

test("all of version 2 goes through a link and a reload", async ({ site, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  for (const file of ["scene-v2.json", "road-v2.json"]) {
    await site.open({ [file]: fixture(file) });
    await expect(site.status).not.toHaveAttribute("data-state", "planning");
    const scene = await site.scene();
    expect(scene.version).toBe(2);
    await site.button("Share").click();
    await expect(page.getByText("Link copied")).toBeVisible();
    await site.openScene(yard());
    await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
    await expect.poll(site.scene).toEqual(scene);
    await page.reload();
    expect(await site.scene()).toEqual(scene);
  }
});

test("the path saves as JSON, and the picture as PNG", async ({ site }) => {
  expect(JSON.parse(await site.save("Path JSON")).samples.length).toBeGreaterThan(100);
  expect(String((await site.save("Picture PNG")).subarray(1, 4))).toBe("PNG");
});

test("a name that is markup stays text, on the page and in the SVG", async ({ site, page }) => {
  const name = "<img src=x onerror=alert(1)>";
  await site.openScene(yard({ name }));
  await expect(page.locator("img[src=x]")).toHaveCount(0);
  const parsed = await page.evaluate(
    (svg) => {
      const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [picture.querySelector("text").textContent, picture.querySelectorAll("img").length];
    },
    String(await site.save("Picture SVG")),
  );
  expect(parsed).toEqual([name, 0]);
});
