import type { Warning } from '../../base/warning.js';

const MOST_OF_ONE_CODE = 25;

/** Collects warnings without repeats, and counts instead of listing once a kind becomes a flood. */
export class Warnings {
  private readonly byCode = new Map<string, Map<string, Warning>>();

  add(warning: Warning): void {
    const kind = this.byCode.get(warning.code) ?? new Map<string, Warning>();
    this.byCode.set(warning.code, kind.set(warning.message, warning));
  }

  /** Something that has a meaning is not reasoned with. */
  leftOut(code: string, message: string): void {
    this.add({ code, message, incomplete: true });
  }

  /** Something looks wrong, but the result is complete for the input as it stands. */
  note(code: string, message: string): void {
    this.add({ code, message, incomplete: false });
  }

  list(): Warning[] {
    return [...this.byCode].flatMap(([code, kind]) => {
      const shown = [...kind.values()];
      const rest = shown.splice(MOST_OF_ONE_CODE);
      if (rest.length === 0) return shown;
      const incomplete = rest.some((warning) => warning.incomplete);
      return [
        ...shown,
        { code, message: `${rest.length} more warnings of the kind ${code} are not shown`, incomplete },
      ];
    });
  }
}
