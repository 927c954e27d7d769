import type { Quad, Term } from '@rdfjs/types';
import type { PluginInput } from '../src/owl/plugin.js';

export const OX = 'urn:oxowl:';
const RDF_TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';

const identify = (term: Term): string =>
  term.termType === 'NamedNode' ? term.value : `${term.termType}:${term.value}`;

/** What the `ox:` statements about one node say. */
export class Declaration {
  readonly statements: Quad[] = [];
  /** Its `ox:` classes, without the namespace. */
  readonly types: string[] = [];

  constructor(readonly name: Term) {}

  /** The different values of an `ox:` property. */
  all(name: string): Term[] {
    const property = OX + name;
    const values: Term[] = [];
    for (const { predicate, object } of this.statements) {
      if (predicate.value === property && !values.some((value) => value.equals(object))) values.push(object);
    }
    return values;
  }
}

/** The nodes that have one of these `ox:` classes or properties. */
export function findDeclarations(
  input: PluginInput,
  types: readonly string[],
  properties: readonly string[],
): Declaration[] {
  const found = new Map<string, Declaration>();
  const about = ({ subject }: Quad): Declaration => {
    const key = identify(subject);
    const declaration = found.get(key) ?? new Declaration(subject);
    if (declaration.statements.length === 0) found.set(key, declaration);
    return declaration;
  };
  for (const type of types) {
    for (const statement of input.match(null, input.namedNode(RDF_TYPE), input.namedNode(OX + type))) {
      const declaration = about(statement);
      declaration.statements.push(statement);
      if (!declaration.types.includes(type)) declaration.types.push(type);
    }
  }
  for (const property of properties) {
    for (const statement of input.match(null, input.namedNode(OX + property)))
      about(statement).statements.push(statement);
  }
  return [...found.values()];
}

export function isResource(term: Term): boolean {
  return term.termType === 'NamedNode' || term.termType === 'BlankNode';
}
