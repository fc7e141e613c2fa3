/** The built site under test, as a user handles it. Any console error or outside request fails. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test as base, expect } from "@playwright/test";
import { host } from "../scripts/browser.js";

export { expect };

export const projectFile = (path) => resolve(import.meta.dirname, "../..", path);
export const example = (name) => JSON.parse(readFileSync(projectFile(`scenes/${name}.json`)));

/** An empty yard with the start at the origin, and whatever is added or changed. */
export const yard = (more = {}) => ({
  version: 1,
  name: "Yard",
  vehicle: example("parking-lot").vehicle,
  bounds: [-10, -15, 40, 15],
  start: { x: 0, y: 0, heading: 0 },
  goal: { x: 25, y: 0, heading: 0 },
  obstacles: [],
  ...more,
});

export class Site {
  constructor(page) {
    this.page = page;
    this.status = page.locator("#status");
  }

  button = (name) => this.page.getByRole("button", { name, exact: true });
  field = (name) => this.page.getByLabel(name, { exact: true });
  tab = (name) => this.page.getByRole("tab", { name }).click();
  state = (state) => expect(this.status).toHaveAttribute("data-state", state);
  number = async (name) => Number(await this.field(name).inputValue());

  time = () => this.number("Time along the path");
  seek = (seconds) => this.field("Time along the path").fill(String(seconds));
  replanned = () => expect(this.status).toContainText("replanned");

  /** The number on a tile of figures. */
  async figure(name) {
    const tile = this.page.locator(".figures div", { hasText: name });
    return Number(await tile.locator("dd").textContent());
  }

  /** Waits for a path, and gives the length of the first one. */
  async found() {
    await this.state("found");
    return Number(await this.status.getAttribute("data-length"));
  }

  /** Waits until the path has stopped improving. */
  async settled() {
    await this.found();
    await expect(this.status).toHaveAttribute("aria-busy", "false");
  }

  async type(name, value) {
    await this.field(name).fill(String(value));
    await this.field(name).press("Enter");
  }

  /** Opens files given as `{ name: content }`. An object stands for its JSON. */
  async open(files) {
    const chosen = Object.entries(files).map(([name, content]) => {
      const plain = typeof content === "string" || Buffer.isBuffer(content);
      return { name, mimeType: "", buffer: Buffer.from(plain ? content : JSON.stringify(content)) };
    });
    await this.page.locator("input#open").setInputFiles(chosen);
  }

  async openScene(scene) {
    await this.open({ "scene.json": scene });
    await expect(this.page.locator("#scene-name")).toHaveText(scene.name);
  }

  async openExample(title) {
    await this.page.locator("#examples > button").click();
    await this.page.locator("#examples .items").getByText(title, { exact: true }).click();
    await expect(this.page.locator("#scene-name")).toHaveText(title);
  }

  async download(control) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), control.click()]);
    return readFileSync(await file.path());
  }

  async save(item) {
    await this.button("Save").click();
    return this.download(this.page.locator("#save .items").getByRole("button", { name: item }));
  }

  scene = async () => JSON.parse(await this.save("Scene JSON"));

  /** What `tests/validity` finds wrong with the downloaded path, in the downloaded scene. */
  async faults() {
    const folder = mkdtempSync(join(tmpdir(), "lattice-planner-"));
    const [scene, path] = [join(folder, "scene.json"), join(folder, "path.csv")];
    try {
      writeFileSync(path, await this.download(this.page.locator("#download-path")));
      writeFileSync(scene, await this.save("Scene JSON"));
      return String(execFileSync(projectFile("target/debug/examples/check-path"), [scene, path]));
    } finally {
      rmSync(folder, { recursive: true });
    }
  }

  /** The rows of the downloaded path, as objects. */
  async path() {
    const csv = String(await this.download(this.page.locator("#download-path")));
    const [header, ...rows] = csv.trim().split("\n");
    const keys = header.split(",");
    return rows.map((row) => Object.fromEntries(row.split(",").map((it, i) => [keys[i], +it])));
  }

  /** Finds out from the coordinates under the pointer which pixel shows each place. */
  async pixels() {
    const box = await this.page.locator("#picture").boundingBox();
    const read = async (x, y) => {
      await this.page.mouse.move(x, y);
      await this.frame();
      const text = await this.page.locator("#coordinates").textContent();
      return text.match(/-?[\d.]+/g).map(Number);
    };
    const [left, right, y] = [box.x + 110, box.x + box.width - 80, box.y + box.height / 2];
    const [a, b] = [await read(left, y), await read(right, y)];
    const scale = (right - left) / (b[0] - a[0]);
    return ([px, py]) => [left + (px - a[0]) * scale, y - (py - a[1]) * scale];
  }

  async click(...places) {
    const pixel = await this.pixels();
    for (const place of places) await this.page.mouse.click(...pixel(place));
  }

  /** Drags between two places of the scene, and does `held` before letting go. */
  async drag(from, to, held) {
    const pixel = await this.pixels();
    await this.page.mouse.move(...pixel(from));
    await this.page.mouse.down();
    await this.page.mouse.move(...pixel(to), { steps: 4 });
    await held?.();
    await this.page.mouse.up();
  }

  /** Gives a function that puts fingers on places of the scene. */
  async fingers() {
    const [pixel, session] = [
      await this.pixels(),
      await this.page.context().newCDPSession(this.page),
    ];
    return (type, ...places) => {
      const touchPoints = places.map(pixel).map(([x, y], id) => ({ x, y, id }));
      return session.send("Input.dispatchTouchEvent", { type, touchPoints });
    };
  }

  frame = () => this.page.evaluate(() => new Promise(requestAnimationFrame));

  /** How many pixels of a canvas are painted; with `colour`, in about that colour. */
  async painted(layer, colour) {
    await this.frame();
    const canvas = this.page.locator("canvas").nth({ lot: 0, plan: 1, top: 2, lab: 3 }[layer]);
    return canvas.evaluate((element, rgb) => {
      const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] > 0 && rgb.every((it, i) => Math.abs(data[at + i] - it) < 12)) count += 1;
      }
      return count;
    }, colour ?? []);
  }
}

export const test = base.extend({
  address: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads the pattern
    async ({}, use) => {
      const server = await host(projectFile("www/dist"));
      await use(server.url);
      server.close();
    },
    { scope: "worker" },
  ],

  site: async ({ page, context, address }, use) => {
    const faults = [];
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`));
    context.on("request", (request) => {
      if (!request.url().replace("blob:", "").startsWith(new URL(address).origin)) {
        faults.push(`outside request: ${request.url()}`);
      }
    });
    await page.goto(address);
    const site = new Site(page);
    await site.found();
    await use(site);
    expect(faults).toEqual([]);
  },
});
