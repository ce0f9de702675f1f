// The widget for each role of block that a lesson shows.

import { codeElement } from "../figure/listing";
import { figure, listing } from "../figure/widgets";
import { question } from "./question";
import type { Widget } from "./widget";

const code: Widget = (host, { text, helper }) => host.append(codeElement(text, helper));

export const WIDGETS: Partial<Record<string, Widget>> = {
  starter: code,
  listing,
  figure,
  question,
};
