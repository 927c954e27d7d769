import { KnowledgeBase, OxowlError, type QueryResult } from 'oxowl';

const [query = '', ...files] = process.argv.slice(2);
try {
  const kb = await KnowledgeBase.open({ files, strict: true });
  const result: QueryResult = await kb.query(query, { timeout: 120 });
  if (result.type === 'select') console.log(result.rows[0]?.get('n')?.value);
} catch (error) {
  if (!(error instanceof OxowlError)) throw error;
  console.log(error.code, error.message);
}
