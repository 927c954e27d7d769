import type { Quad, Term } from '@rdfjs/types';
import { groupBy } from '../../src/base/multimap.js';
import type { PluginInput } from '../../src/owl/plugin.js';
import { distinct, identify, isResource, OWL, RDF } from '../terms.js';

/** Reads the three ways to say what identifies an individual: OWL-K, `owl:hasKey` and inverse functionality. */
export function declareKeys(input: PluginInput): void {
  readIdentificationConstraints(input);
  readHasKeys(input);
  readInverseFunctionalProperties(input);
}

// :key a owl:ICAssertion ; owl:onClass :C ; owl:byProperty :p, :q .
function readIdentificationConstraints(input: PluginInput): void {
  const owl = (name: string) => input.namedNode(OWL + name);
  const declarations = input.match(null, input.namedNode(`${RDF}type`), owl('ICAssertion'));
  for (const statements of groupBy([...declarations, ...input.match(null, owl('byProperty'))], subjectOf).values()) {
    const [first] = statements;
    const name = first.subject;
    const onClass = input.match(name, owl('onClass'));
    const classes = distinct(onClass.map(objectOf));
    const byProperty = statements.filter(({ predicate }) => predicate.value === `${OWL}byProperty`);
    const shown =
      name.termType === 'BlankNode' && classes.length > 0 ? `on ${input.show(classes[0])}` : input.show(name);
    const refuse = (fault: string): never => input.refuse(`the key ${shown} ${fault}`, first);

    if (byProperty.length === statements.length) refuse('has owl:byProperty but is not declared an owl:ICAssertion');
    if (classes.length === 0) refuse('has no owl:onClass; name the class whose instances it identifies');
    if (classes.length > 1) refuse('has more than one owl:onClass; use one key for each, or a class expression');
    if (!isResource(classes[0])) refuse(`has ${input.show(classes[0])} as its owl:onClass, which is not a class`);
    if (byProperty.length === 0) refuse('has no owl:byProperty, and would merge its whole class');
    const properties = byProperty.map(objectOf);
    checkProperties(input, properties, refuse);

    const sources = [...statements, ...onClass];
    input.claim(sources);
    input.declareKey({ name, kind: 'ICAssertion', onClass: classes[0], properties, sources });
  }
}

// :C owl:hasKey ( :p :q ) .
function readHasKeys(input: PluginInput): void {
  const declarations = input.match(null, input.namedNode(`${OWL}hasKey`));
  for (const [statement] of groupBy(declarations, (quad) => `${subjectOf(quad)} ${identify(quad.object)}`).values()) {
    const { subject, object } = statement;
    const refuse = (fault: string): never =>
      input.refuse(`the owl:hasKey of ${input.show(subject)} ${fault}`, statement);
    const list = input.list(object) ?? refuse('is not a list; write its properties in parentheses');
    if (list.members.length === 0) refuse('has no properties, and would merge its whole class');
    checkProperties(input, list.members, refuse);
    const sources = [statement, ...list.statements];
    input.declareKey({ name: subject, kind: 'hasKey', onClass: subject, properties: list.members, sources });
  }
  input.claim(declarations);
}

// :p a owl:InverseFunctionalProperty . The statement is left to OWL as well, for the values that are individuals.
function readInverseFunctionalProperties(input: PluginInput): void {
  const type = input.namedNode(`${RDF}type`);
  const declarations = input.match(null, type, input.namedNode(`${OWL}InverseFunctionalProperty`));
  const onClass = input.namedNode(`${OWL}Thing`);
  for (const [statement] of groupBy(declarations, subjectOf).values()) {
    const name = statement.subject;
    input.declareKey({ name, kind: 'InverseFunctional', onClass, properties: [name], sources: [statement] });
  }
}

function checkProperties(input: PluginInput, properties: readonly Term[], refuse: (fault: string) => never): void {
  const inverseOf = input.namedNode(`${OWL}inverseOf`);
  for (const property of properties) {
    if (property.value === `${RDF}nil` || (property.termType === 'BlankNode' && input.list(property))) {
      refuse('has a list where a property must be; separate the properties of an owl:ICAssertion with commas');
    }
    const isInverse = property.termType === 'BlankNode' && input.match(property, inverseOf).length > 0;
    if (property.termType !== 'NamedNode' && !isInverse) {
      refuse(`has ${input.show(property)}, which is neither a property nor the inverse of one`);
    }
  }
}

const subjectOf = (quad: Quad): string => identify(quad.subject);
const objectOf = (quad: Quad): Term => quad.object;
