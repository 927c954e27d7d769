import type * as RDFJS from '@rdfjs/types';
import { NAMESPACES } from './vocabulary.js';

// RDF/JS terms. The libraries' own factories are CommonJS, and loading one would slow every start.

export type Direction = 'ltr' | 'rtl' | '';

class SimpleTerm<Type extends string, Value extends string = string> {
  readonly termType: Type;
  readonly value: Value;

  constructor(termType: Type, value: Value) {
    this.termType = termType;
    this.value = value;
  }

  equals(other: RDFJS.Term | null | undefined): boolean {
    return other?.termType === this.termType && other.value === this.value;
  }
}

class Literal implements RDFJS.Literal {
  readonly termType = 'Literal';
  readonly value: string;
  readonly datatype: RDFJS.NamedNode;
  readonly language: string;
  readonly direction: Direction;

  constructor(value: string, datatype: RDFJS.NamedNode, language: string, direction: Direction) {
    this.value = value;
    this.datatype = datatype;
    this.language = language;
    this.direction = direction;
  }

  equals(other: RDFJS.Term | null | undefined): boolean {
    return (
      other?.termType === 'Literal' &&
      other.value === this.value &&
      other.language === this.language &&
      (other.direction || '') === this.direction &&
      this.datatype.equals(other.datatype)
    );
  }
}

class Quad implements RDFJS.Quad {
  readonly termType = 'Quad';
  readonly value = '';
  readonly subject: RDFJS.Quad_Subject;
  readonly predicate: RDFJS.Quad_Predicate;
  readonly object: RDFJS.Quad_Object;
  readonly graph: RDFJS.Quad_Graph;

  constructor(subject: RDFJS.Term, predicate: RDFJS.Term, object: RDFJS.Term, graph: RDFJS.Term) {
    this.subject = subject as RDFJS.Quad_Subject;
    this.predicate = predicate as RDFJS.Quad_Predicate;
    this.object = object as RDFJS.Quad_Object;
    this.graph = graph as RDFJS.Quad_Graph;
  }

  equals(other: RDFJS.Term | null | undefined): boolean {
    return (
      other?.termType === 'Quad' &&
      this.subject.equals(other.subject) &&
      this.predicate.equals(other.predicate) &&
      this.object.equals(other.object) &&
      this.graph.equals(other.graph)
    );
  }
}

export const namedNode = (iri: string): RDFJS.NamedNode => new SimpleTerm('NamedNode', iri);
export const blankNode = (label: string): RDFJS.BlankNode => new SimpleTerm('BlankNode', label);
export const variable = (name: string): RDFJS.Variable => new SimpleTerm('Variable', name);

const DEFAULT_GRAPH_TERM: RDFJS.DefaultGraph = new SimpleTerm('DefaultGraph', '');
const STRING = namedNode(`${NAMESPACES.xsd}string`);
const LANG_STRING = namedNode(`${NAMESPACES.rdf}langString`);
const DIR_LANG_STRING = namedNode(`${NAMESPACES.rdf}dirLangString`);

export const defaultGraph = (): RDFJS.DefaultGraph => DEFAULT_GRAPH_TERM;

export function literal(
  value: string,
  kind: string | RDFJS.NamedNode | RDFJS.DirectionalLanguage = STRING,
): RDFJS.Literal {
  if (typeof kind === 'string') return new Literal(value, kind ? LANG_STRING : STRING, kind, '');
  if ('termType' in kind) return new Literal(value, kind, '', '');
  return new Literal(value, kind.direction ? DIR_LANG_STRING : LANG_STRING, kind.language, kind.direction || '');
}

export function quad(
  subject: RDFJS.Term,
  predicate: RDFJS.Term,
  object: RDFJS.Term,
  graph: RDFJS.Term = DEFAULT_GRAPH_TERM,
): RDFJS.Quad {
  return new Quad(subject, predicate, object, graph);
}
