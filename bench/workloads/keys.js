// Validating a million records with 10% duplicates and 1,000 conflicts, beside parsing them and beside a tenth of them.
import { join } from 'node:path';
import { expectFindings, writeAccounts } from '../key-data.js';
import { n3Parse, oxowl } from '../programs.js';

export default function keys(scratch) {
  const [all, tenth] = [1_000_000, 100_000].map((count) => {
    const [data, output] = ['ttl', 'json'].map((extension) => join(scratch, `${count}.${extension}`));
    return { data, output, planted: writeAccounts(data, count) };
  });
  const validate = ({ data, output }) => ({ command: oxowl('validate', data, '--format', 'json'), output, exit: 1 });
  return {
    runners: { oxowl: validate(all), 'N3.js parsing': n3Parse(all.data), 'a tenth': validate(tenth) },
    check() {
      for (const { output, planted } of [all, tenth]) expectFindings(output, planted);
    },
  };
}
