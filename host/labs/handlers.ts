import { resolve } from 'node:path';
import { readLab } from '../../core/grading/lab-format';
import type { CourseRequests, LabAddress } from '../../core/grading/protocol';
import type { Handlers } from '../../core/protocol';
import { confine } from '../files/confine';
import type { WorkerContext } from '../worker/context';
import { loadCompiler } from '../worker/lazy-compiler';
import { labFolder, labPath, listLabs } from './folders';

export function courseHandlers({ settings, openSession, supervisor }: WorkerContext): Handlers<CourseRequests> {
  function locate(path: string): string {
    const { folder = '.', confined } = settings;
    return confined ? confine(folder, path) : resolve(folder, path);
  }

  function vetted({ id, folder }: LabAddress): LabAddress {
    if (folder !== undefined) locate(labPath({ id, folder }));
    return { id, folder: folder === undefined ? undefined : resolve(settings.folder ?? '.', folder) };
  }

  return {
    'labs.list': ({ folder }) => listLabs(folder === undefined ? undefined : locate(folder)),
    'labs.read': (address) => readLab(labFolder(vetted(address))),
    async 'labs.check'({ lab, file }) {
      const [{ gradeFile }] = await Promise.all([import('./grade-file'), loadCompiler()]);
      return gradeFile(readLab(labFolder(vetted(lab))), file, { openSession, supervisor });
    },
  };
}
