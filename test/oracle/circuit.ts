import { type Bit, FALSE, not, Solver, TRUE } from './solver.js';

/** Boolean gates as clauses. Each output is equivalent to its formula, so it may be asserted or denied. */
export class Circuit {
  private readonly gates = new Map<string | number, Bit>();

  constructor(readonly solver = new Solver()) {}

  and(bits: readonly Bit[]): Bit {
    if (bits.includes(FALSE)) return FALSE;
    const inputs = bits.filter((bit) => bit !== TRUE);
    if (inputs.length <= 1) return inputs[0] ?? TRUE;
    const key = inputs.length === 2 ? inputs[0] * 2 ** 26 + inputs[1] : inputs.join();
    let output = this.gates.get(key);
    if (output === undefined) {
      output = this.solver.variable(false);
      this.gates.set(key, output);
      for (const input of inputs) this.solver.add([not(output), input]);
      this.solver.add([output, ...inputs.map(not)]);
    }
    return output;
  }

  or(bits: readonly Bit[]): Bit {
    return not(this.and(bits.map(not)));
  }

  /** Of two sets, each given by one bit for every candidate member. */
  intersection(a: readonly Bit[], b: readonly Bit[]): Bit[] {
    return a.map((bit, i) => this.and([bit, b[i]]));
  }

  meets(a: readonly Bit[], b: readonly Bit[]): Bit {
    return this.or(this.intersection(a, b));
  }

  subset(a: readonly Bit[], b: readonly Bit[]): Bit {
    return not(this.meets(a, b.map(not)));
  }

  equal(a: readonly Bit[], b: readonly Bit[]): Bit {
    return this.and([this.subset(a, b), this.subset(b, a)]);
  }

  atLeast(count: number, bits: readonly Bit[]): Bit {
    let reached = Array.from({ length: count + 1 }, (_, n) => (n === 0 ? TRUE : FALSE));
    for (const bit of bits) {
      reached = reached.map((already, n, before) =>
        n === 0 ? TRUE : this.or([already, this.and([before[n - 1], bit])]),
      );
    }
    return reached[count];
  }
}
