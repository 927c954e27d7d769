/** A slot is four integers: the round in which it was filled, then the predicate, the object and the graph. */
const SLOT = 4;

/** The statements about one subject. It is emptied in constant time, so one set serves every subject in turn. */
export class StatementSet {
  private slots = new Int32Array(64 * SLOT);
  private round = 1;
  private count = 0;

  clear(): void {
    this.round++;
    this.count = 0;
  }

  /** Whether the statement is new. */
  add(predicate: number, object: number, graph = 0): boolean {
    const { slots, round } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(object ^ Math.imul(predicate, 0x85ebca6b) ^ Math.imul(graph, 0xc2b2ae35), 0x9e3779b1);
    let at = ((hash ^ (hash >>> 15)) << 2) & mask;
    for (; slots[at] === round; at = (at + SLOT) & mask) {
      if (slots[at + 2] === object && slots[at + 1] === predicate && slots[at + 3] === graph) return false;
    }
    slots[at] = round;
    slots[at + 1] = predicate;
    slots[at + 2] = object;
    slots[at + 3] = graph;
    if (++this.count * 2 * SLOT > slots.length) this.grow();
    return true;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    this.count = 0;
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at] === this.round) this.add(old[at + 1], old[at + 2], old[at + 3]);
    }
  }
}
