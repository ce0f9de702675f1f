import { defineConfig } from "@playwright/test";
import { executablePath } from "./chromium.js";

export default defineConfig({
  testDir: "tests",
  outputDir: "../target/web-tests",
  workers: 1,
  forbidOnly: true,
  // The timeouts only catch a hang. Speed is for `measure.js`.
  timeout: 240_000,
  expect: { timeout: 60_000 },
  projects: [
    { name: "chromium", testIgnore: "other-browsers/*" },
    { name: "other-browsers", testMatch: "other-browsers/*.spec.ts" },
  ],
  use: {
    viewport: { width: 1366, height: 768 },
    // An animation then waits on its first frame.
    contextOptions: { reducedMotion: "reduce" },
    launchOptions: { executablePath },
  },
});
