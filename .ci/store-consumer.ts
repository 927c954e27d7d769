import { Store } from 'oxigraph';
import { KnowledgeBase, materialize } from 'oxowl';

const store = new Store();
store.load('<a:x> a <a:A> . <a:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <a:B> .', { format: 'ttl' });
await materialize(store);
await KnowledgeBase.open({ store });
await KnowledgeBase.open({ quads: store.match() });
console.log(store.query('ASK { GRAPH <urn:oxowl:inferred> { <a:x> a <a:B> } }'));
