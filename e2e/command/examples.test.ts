import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(`docs/${path}`, 'utf8');
const pages = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map(read);

test.for(readdirSync('docs/examples'))('the docs show %s as it is run', (name) => {
  const page = pages.find((text) => text.includes(`(examples/${name})`));
  expect(page).toContain(`\n${read(`examples/${name}`)}\`\`\`\n`);
});
