import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    // tsc knows the globals, and finds the names that are not defined.
    rules: { "no-undef": "off", "@typescript-eslint/no-deprecated": "error" },
  },
);
