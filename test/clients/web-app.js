// A page's program, as a user would write it. browser.clients.ts bundles it, and calls one scene at a time.
import init, { parse, Store } from 'oxigraph/web.js';
import { attach, KnowledgeBase, materialize, OxowlError } from 'oxowl';

const PREFIXES = `@prefix : <urn:x:> . @prefix ox: <urn:oxowl:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . `;
const PETS = `${PREFIXES} :Cat rdfs:subClassOf :Pet ; owl:hasKey ( :chip ) .
  :purrs a ox:Default ; ox:prerequisite :Cat ; ox:conclusion :Purring .
  :tom a :Cat ; :chip 7 . :thomas a :Cat ; :chip 07 . [] a :Cat .`;

const DOCUMENTS = [
  `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:x:"><Cat rdf:about="urn:x:xml"/></rdf:RDF>`,
  '{ "@id": "urn:x:json", "@type": "urn:x:Cat" }',
  'Ontology(ClassAssertion(<urn:x:Cat> <urn:x:ofn>))',
  `<Ontology xmlns="http://www.w3.org/2002/07/owl#">
    <ClassAssertion><Class IRI="urn:x:Cat"/><NamedIndividual IRI="urn:x:owx"/></ClassAssertion></Ontology>`,
  '<urn:x:star> a <urn:x:Cat> {| <urn:x:says> <urn:x:tom> |} .',
];

const namesIn = (rows) =>
  rows.map((row) => (row.get('x').termType === 'BlankNode' ? '[]' : row.get('x').value.slice(6))).sort();

async function openText(text) {
  const kb = await KnowledgeBase.open({ quads: [] });
  await kb.load({ text });
  return kb;
}

globalThis.scenes = {
  async store() {
    await init();
    const store = new Store();
    store.load(PETS, { format: 'text/turtle' });
    await materialize(store);
    return namesIn(store.query('SELECT ?x { ?x a <urn:x:Pet> ; a <urn:x:Cat> }', { use_default_graph_as_union: true }));
  },

  async attached() {
    await init();
    const store = new Store();
    store.load(PETS, { format: 'text/turtle' });
    const kb = await attach(store);
    await kb.update('INSERT DATA { <urn:x:kit> a <urn:x:Cat> } ; DELETE DATA { <urn:x:thomas> a <urn:x:Cat> }');
    store.update('INSERT DATA { <urn:x:direct> a <urn:x:Cat> }');
    await kb.refresh();
    return namesIn(store.query('SELECT ?x { GRAPH <urn:oxowl:inferred> { ?x a <urn:x:Pet> } }'));
  },

  async quads() {
    await init();
    const kb = await KnowledgeBase.open({ quads: parse(PETS, { format: 'text/turtle' }), sameAs: 'canonical' });
    await kb.update('INSERT DATA { <urn:x:kit> a <urn:x:Cat> }');
    const chunks = [];
    await kb.write((chunk) => chunks.push(chunk.slice()));
    return {
      purring: namesIn((await kb.query('SELECT ?x { ?x a <urn:x:Purring> }', { timeout: 60 })).rows),
      chipped: namesIn(
        (await kb.query('SELECT ?x { ?x a [ owl:onProperty <urn:x:chip> ; owl:minCardinality 1 ] }')).rows,
      ),
      findings: (await kb.validate()).findings.map(({ kind }) => kind),
      reasons: (await kb.explain('<urn:x:kit> a <urn:x:Pet>')).explanations[0].statements.length,
      matched: (await Array.fromAsync(kb.match({ termType: 'NamedNode', value: 'urn:x:kit' }))).length,
      written: (await new Blob(chunks).text()).includes('<urn:x:kit>'),
    };
  },

  async texts() {
    const kb = await openText(PETS);
    for (const text of DOCUMENTS) await kb.load({ text });
    return namesIn((await kb.query('SELECT ?x { ?x a :Pet }')).rows);
  },

  async refusals() {
    const kb = await openText(PETS);
    const federated = await KnowledgeBase.open({ quads: [], allowHosts: ['localhost'] });
    const outcomes = await Promise.allSettled([
      KnowledgeBase.open({ files: ['pets.ttl'] }),
      KnowledgeBase.open({ directory: 'db' }),
      kb.write('pets.nt'),
      kb.refresh({ diff: 'changes.rdfp' }),
      federated.query('ASK { SERVICE <http://localhost/sparql> { ?s ?p ?o } }'),
    ]);
    return outcomes.map(({ reason }) => reason instanceof OxowlError && `${reason.code}: ${reason.message}`);
  },
};
