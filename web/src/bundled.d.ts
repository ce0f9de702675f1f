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
  /** The lessons in order, and their data files by name, as raw DEFLATE in base64. */
  export const course: { lessons: { name: string; text: string }[]; files: Record<string, string> };
  export const workerCode: string;
}
