/** Rewrites the console output that lessons quote. The argument is a lab or a folder of labs; by default, the course. */
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { labFolder, labPath, listLabs } from '../host/labs/folders';
import { requotedTexts } from '../host/labs/lessons';

const { labs, problems } = listLabs(process.argv[2] && resolve(process.argv[2]));
for (const lab of labs) {
  const folder = labFolder(lab);
  try {
    for (const [name, text] of Object.entries(requotedTexts(folder))) {
      if (text === folder.read(name)) continue;
      writeFileSync(join(labPath(lab), name), text);
      console.log(`Rewrote ${lab.id}/${name}`);
    }
  } catch (error) {
    problems.push((error as Error).message);
  }
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
