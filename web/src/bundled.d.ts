// What `bundle.js` puts in.

declare module "bundled" {
  export interface Example {
    name: string;
    section: string;
    summary: string;
    text: string;
  }
  export const examples: Example[];
  export const workerCode: string;
}
