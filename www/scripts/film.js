/** Records the built site for the manual: `docs/drive.gif` and `docs/page.png`. */

import { writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import gifenc from "gifenc";
import { projectFile, Site } from "../tests/site.js";
import { host, launchOptions } from "./browser.js";

const { applyPalette, GIFEncoder, quantize } = gifenc;

/** Of the drive, and of the film, between two frames. */
const [STEP_SECONDS, FRAME_MS] = [0.25, 50];
const CONE = { at: 15.5, place: [39, 5.8] };
/** The index of no colour. A pixel that has not changed gets it, and costs next to nothing. */
const CLEAR = 255;

/** Runs in the page: the picture's three canvases as one, within a box of pixels. */
async function capture([left, top, width, height]) {
  await new Promise(requestAnimationFrame);
  const context = new OffscreenCanvas(width, height).getContext("2d");
  for (const canvas of document.querySelectorAll("#picture canvas"))
    context.drawImage(canvas, -left, -top);
  return new Uint8Array(context.getImageData(0, 0, width, height).data.buffer).toBase64();
}

async function film(site) {
  const [pixel, picture] = [await site.pixels(), await site.page.locator("#picture").boundingBox()];
  const [[left, top], [right, bottom]] = [pixel([-0.5, 33.6]), pixel([52.5, -0.5])];
  const box = [left - picture.x, top - picture.y, right - left, bottom - top].map(Math.round);
  const duration = async () => Number(await site.field("Time along the path").getAttribute("max"));
  const frames = [];
  await site.page.mouse.move(0, 0);
  for (let time = 0; time < (await duration()); time += STEP_SECONDS) {
    await site.seek(time);
    if (time === CONE.at) {
      await site.button("Drop a cone").click();
      await site.click(CONE.place);
      await site.replanned();
      await site.button("Select").click();
      await site.page.screenshot({ path: projectFile("docs/page.png") });
    }
    frames.push(new Uint8Array(Buffer.from(await site.page.evaluate(capture, box), "base64")));
  }
  return encoded(frames, box[2], box[3]);
}

function encoded(frames, width, height) {
  const [gif, palette] = [GIFEncoder(), quantize(frames[frames.length >> 1], CLEAR)];
  const colours = Array.from({ length: 256 }, (_, index) => palette[index] ?? [0, 0, 0]);
  let last;
  frames.forEach((frame, index) => {
    const now = applyPalette(frame, palette);
    const changed = now.map((colour, at) => (last?.[at] === colour ? CLEAR : colour));
    const delay = index + 1 === frames.length ? 1500 : FRAME_MS;
    const options = { delay, transparent: true, transparentIndex: CLEAR, dispose: 1 };
    gif.writeFrame(
      changed,
      width,
      height,
      index === 0 ? { ...options, palette: colours } : options,
    );
    last = now;
  });
  gif.finish();
  return gif.bytes();
}

const server = await host(projectFile("www/dist"));
const browser = await chromium.launch(launchOptions);
try {
  const viewport = { width: 1360, height: 860 };
  const site = new Site(await browser.newPage({ viewport, reducedMotion: "reduce" }));
  await site.page.goto(server.url);
  await site.openExample("A busy lot");
  await site.settled();
  writeFileSync(projectFile("docs/drive.gif"), await film(site));
} finally {
  await browser.close();
  server.close();
}
