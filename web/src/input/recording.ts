// The page's copy of a recording, from which a new worker can take over a game.

import type { RecordingChange } from "../protocol";

/** The lines of a frame that has events, linked to the last earlier one. */
interface FrameLines {
  frame: number;
  text: string;
  previous: FrameLines | null;
}

/** It never changes. A longer one shares its frames, so a late frame costs no more to add. */
export class Recording {
  static readonly EMPTY = new Recording(null, 1);

  private constructor(
    private readonly last: FrameLines | null,
    readonly frames: number,
  ) {}

  /** Reads what `text` wrote. Any other text is for the engine to read. */
  static fromOwnText(text: string): Recording {
    const lines = (text.match(/.+\n/g) ?? []).map((it): [number, string] => [parseInt(it), it]);
    const [lastFrame = 0] = lines.pop() ?? [];
    return Recording.EMPTY.after({ keptFrames: 0, lines, frames: lastFrame + 1 });
  }

  get hasEvents(): boolean {
    return this.last !== null;
  }

  after({ keptFrames, lines, frames }: RecordingChange): Recording {
    let { last } = this;
    while (last && last.frame >= keptFrames) last = last.previous;
    for (const [frame, text] of lines) last = { frame, text, previous: last };
    return new Recording(last, frames);
  }

  /** Returns the text of the recording's file. */
  text(): string {
    const parts = [`${this.frames - 1} end\n`];
    for (let it = this.last; it; it = it.previous) parts.push(it.text);
    return parts.reverse().join("");
  }
}
