import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/browser.js";

export default defineConfig({
  testDir: "tests",
  forbidOnly: true,
  workers: 1,
  // Generous, because nothing here measures speed.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: {
    launchOptions,
    viewport: { width: 1440, height: 900 },
    // Without it the car sets off by itself, and no picture stands still.
    reducedMotion: "reduce",
  },
});
