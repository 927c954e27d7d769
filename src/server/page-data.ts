import type * as RDF from '@rdfjs/types';
import { Pace } from '../base/pace.js';
import type { KnowledgeBase } from '../library/knowledge-base.js';
import { preferredLabels } from '../library/labels.js';
import type { CallOptions } from '../library/options.js';
import { defaultGraph, namedNode } from '../rdf/data-factory.js';
import { INFERRED_GRAPH_IRI, NAMESPACES } from '../rdf/vocabulary.js';
import type { InputStatement } from '../reasoner/explanation/explanation.js';
import { bindingsLine } from '../reasoner/explanation/statement-lines.js';
import { jsonTerm } from '../sparql/result-formats.js';
import type { SelectResult } from '../sparql/results.js';
import type { ClassTree, Description, Instances, Statement, Term, Why } from './page/contract.js';
import { fileName, withoutPaths } from './refusals.js';

/** A page is for reading, and the command line gives the rest. */
const MAX_ITEMS = 500;

export function statementsOf(
  statements: readonly Pick<InputStatement, 'text' | 'file' | 'because' | 'bindings'>[],
): Statement[] {
  return statements.map(({ text, file, because = [], bindings = [] }) => ({
    text,
    file: file && fileName(file),
    because: statementsOf([...bindings.map((use) => ({ text: bindingsLine(use), file: null })), ...because]),
  }));
}

/** How many instances each named class has, the largest first. */
export async function classSizes(kb: KnowledgeBase, call: CallOptions): Promise<Map<string, number>> {
  const query = 'SELECT ?c (COUNT(*) AS ?n) { ?x a ?c } GROUP BY ?c HAVING (isIRI(?c)) ORDER BY DESC(?n) ?c';
  const { rows } = (await kb.query(query, call)) as SelectResult;
  return new Map(rows.map((row) => [row.get('c')?.value ?? '', Number(row.get('n')?.value)]));
}

/** For each class, how many of its instances are just further names of another. */
async function furtherNames(kb: KnowledgeBase, call: CallOptions): Promise<Map<string, number>> {
  const pace = new Pace(call);
  const nameOf = ({ termType, value }: RDF.Term): string => `${termType} ${value}`;
  const further = new Set<string>();
  // Under canonical names, the other names have no classes, whichever side they stand on.
  for await (const { subject, object } of kb.match(null, namedNode(`${NAMESPACES.owl}sameAs`), null, defaultGraph())) {
    const isBefore =
      object.termType === subject.termType ? object.value < subject.value : object.termType === 'NamedNode';
    if (isBefore) further.add(nameOf(subject));
    if (pace.due(16)) await pace.breathe();
  }
  const counts = new Map<string, number>();
  if (further.size === 0) return counts;
  for await (const { subject, object } of kb.match(null, namedNode(`${NAMESPACES.rdf}type`), null, defaultGraph())) {
    if (further.has(nameOf(subject))) counts.set(object.value, (counts.get(object.value) ?? 0) + 1);
    if (pace.due(16)) await pace.breathe();
  }
  return counts;
}

export async function classTree(kb: KnowledgeBase, call: CallOptions): Promise<ClassTree> {
  const { top, nodes, unsatisfiable } = await kb.classify(call);
  const sizes = await classSizes(kb, call);
  for (const [iri, count] of await furtherNames(kb, call)) sizes.set(iri, (sizes.get(iri) ?? count) - count);
  const labels = await preferredLabels(kb);
  const classes = new Set([...nodes.keys(), ...unsatisfiable.map(({ value }) => value)]);
  const positions = new Map([...new Set([top, ...nodes.values()])].map((node, at) => [node, at]));
  return {
    nodes: [...positions.keys()].map(({ names, children }) => ({
      names: names.map(({ value }) => value),
      children: children.map((child) => positions.get(child) as number),
      instances: sizes.get(names[0].value) ?? 0,
    })),
    labels: Object.fromEntries([...labels].filter(([iri]) => classes.has(iri))),
    unsatisfiable: unsatisfiable.map(({ value }) => value),
  };
}

export async function instances(kb: KnowledgeBase, expression: string, call: CallOptions): Promise<Instances> {
  const found = await kb.instancesOf(expression, call);
  return { total: found.length, first: found.slice(0, MAX_ITEMS).map((each) => jsonTerm(each) as Term) };
}

export async function describe(kb: KnowledgeBase, subject: RDF.Term): Promise<Description> {
  const factOf = ({ predicate, object }: RDF.Quad) => ({
    predicate: jsonTerm(predicate) as Term,
    object: jsonTerm(object) as Term,
  });
  const facts = new Map<string, Description['facts'][number]>();
  let isCut = false;
  for await (const quad of kb.match(subject, null, null, defaultGraph())) {
    isCut = facts.size === MAX_ITEMS;
    if (isCut) break;
    facts.set(JSON.stringify(factOf(quad)), { ...factOf(quad), inferred: false });
  }
  for await (const quad of kb.match(subject, null, null, namedNode(INFERRED_GRAPH_IRI))) {
    const key = JSON.stringify(factOf(quad));
    if (facts.has(key)) facts.set(key, { ...factOf(quad), inferred: true });
  }
  return { facts: [...facts.values()], isCut };
}

export async function why(kb: KnowledgeBase, triple: RDF.BaseQuad, call: CallOptions): Promise<Why> {
  const { answer, explanations, blocked = [] } = await kb.explain(triple, call);
  return {
    answer,
    statements: statementsOf(explanations[0]?.statements ?? []),
    blocked: blocked.map(({ message }) => withoutPaths(message)),
  };
}
