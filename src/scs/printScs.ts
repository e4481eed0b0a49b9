import { DEFAULT_CODE_PAGE, findCodePage } from '../ebcdic/CodePage.ts';
import { Paper } from './Paper.ts';
import { ScsPrinter } from './ScsPrinter.ts';

/** What a printer prints for a whole job that names its own code page, as a copy does. Throws a Rejection. */
export function printScs(job: Uint8Array): string {
  const paper = new Paper();
  const printer = new ScsPrinter(paper, findCodePage(DEFAULT_CODE_PAGE));
  printer.print(job);
  printer.endJob();
  return paper.take();
}
