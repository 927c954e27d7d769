// Validating 50,000 records that share one key, beside a tenth and ten times as many.
import { join } from 'node:path';
import { expectFindings, writeOneAccount } from '../key-data.js';
import { oxowl } from '../programs.js';

export default function groupValidate(scratch) {
  const cases = [50_000, 5_000, 500_000].map((count) => {
    const [data, output] = ['ttl', 'json'].map((extension) => join(scratch, `${count}.${extension}`));
    const command = oxowl('validate', data, '--format', 'json');
    return { name: `${count} records`, command, output, planted: writeOneAccount(data, count) };
  });
  return {
    runners: Object.fromEntries(cases.map(({ name, command, output }) => [name, { command, output }])),
    check() {
      for (const { output, planted } of cases) expectFindings(output, planted);
    },
  };
}
