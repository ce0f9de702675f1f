// The types of the virtual module that `bundle.js` generates at build time.

declare module "bundled" {
  export interface Example {
    name: string;
    section: string;
    summary: string;
    text: string;
    /** The text files that it reads. */
    data: { name: string; text: string }[];
  }
  export const examples: Example[];
  export const workerCode: string;
}
