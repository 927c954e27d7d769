/** How many clashes in a row may at first pass without headway. */
const PATIENCE = 48;

/** Tells whether a run still gets anywhere: whether its graph grows beyond the size at which earlier clashes cut it. */
export class Headway {
  private largest = 0;
  private clashes = 0;
  private allowance = PATIENCE;

  reset(): void {
    this.largest = this.clashes = 0;
    this.allowance = PATIENCE;
  }

  /** Notes a clash in a graph of this size. Each time that it says yes, it waits longer for the next. */
  isStuck(size: number): boolean {
    this.clashes = size > this.largest ? 0 : this.clashes + 1;
    this.largest = Math.max(this.largest, size);
    if (this.clashes < this.allowance) return false;
    this.clashes = 0;
    this.allowance = Math.ceil(1.2 * this.allowance + 1);
    return true;
  }
}
