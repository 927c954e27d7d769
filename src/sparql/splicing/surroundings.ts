import type { Solution } from '../results.js';
import { bgp, type GraphName, inGraph, type Pattern, type Select, select, type Table } from '../syntax/tree.js';
import { isVolatile, variablesOf } from '../syntax/walk.js';

interface Piece {
  readonly pattern: Pattern;
  readonly variables: readonly string[];
}

type Run = (query: Select) => Promise<readonly Solution[]>;

/**
 * Patterns that a place in a query is joined with. A solution there that fits none of theirs cannot change the result,
 * so nobody needs to find it.
 */
export class Surroundings {
  constructor(
    private readonly run: Run,
    private readonly pieces: readonly Piece[] = [],
  ) {}

  emptied(): Surroundings {
    return new Surroundings(this.run);
  }

  /** With more patterns, which are matched in `graph`. `variables` are those to look for in them, by default all. */
  with(patterns: readonly Pattern[], graph?: GraphName, variables?: readonly string[]): Surroundings {
    const pieces = patterns
      .flatMap((each): Pattern[] => (each.type === 'bgp' ? each.triples.map((triple) => bgp([triple])) : [each]))
      .filter((each) => !isVolatile(each))
      .map((each): Pattern => (graph ? inGraph(graph, [each]) : each))
      .map((pattern) => ({ pattern, variables: variables ?? variablesOf([pattern]) }));
    return new Surroundings(this.run, [...this.pieces, ...pieces]);
  }

  /**
   * The values that some variables can take, as tables without a variable in common. A variable that may be unbound,
   * or whose table would have more than `limit` rows, is in none.
   */
  async valuesOf(wanted: readonly string[], limit: number): Promise<Table[]> {
    const tables: Table[] = [];
    const open = new Set(wanted);
    for (const first of open) {
      const { patterns, reached } = this.connectedTo(first);
      const names = wanted.filter((name) => reached.has(name));
      for (const name of names) open.delete(name);
      if (patterns.length === 0) continue;
      const solutions = await this.run({ ...select(names, patterns, true), limit: limit + 1 });
      const variables = names.filter((name) => solutions.every((solution) => solution.has(name)));
      if (solutions.length > limit || variables.length === 0) continue;
      const rows = solutions.map((solution) => variables.map((name) => solution.get(name)));
      tables.push({ type: 'table', variables, rows });
    }
    return tables;
  }

  private connectedTo(first: string): { patterns: Pattern[]; reached: Set<string> } {
    const reached = new Set([first]);
    const taken = new Set<Piece>();
    for (const name of reached) {
      for (const piece of this.pieces) {
        if (taken.has(piece) || !piece.variables.includes(name)) continue;
        taken.add(piece);
        for (const other of piece.variables) reached.add(other);
      }
    }
    return { patterns: Array.from(taken, ({ pattern }) => pattern), reached };
  }
}
