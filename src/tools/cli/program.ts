// What the two parsers of the command line share: that of all subcommands, and that of `dft3270 script` alone.

import { Command } from 'commander';
import { description, version } from '../../../package.json';
import { S3270_OPTIONS_HELP } from '../script/help.ts';

export const ATTACHMENT = ['--attachment <KIND>', "the port's attachment: sna, channel or bsc (default: sna)"] as const;

export const createProgram = (): Command =>
  new Command('dft3270').description(description).version(version).enablePositionalOptions();

export const addScriptCommand = (program: Command): Command =>
  program
    .command('script')
    .description("speak s3270's scripting protocol on stdin and stdout")
    .usage('[--gateway URL] [--trace FILE] [s3270 options] [HOST]')
    .option('--gateway <URL>', 'go through this gateway, such as ws://127.0.0.1:8327/coax')
    .option(...ATTACHMENT)
    .option('--trace <FILE>', 'write a decoded trace of the interface to this file, or with - to stderr')
    .argument('[options...]')
    .allowUnknownOption()
    .addHelpText('after', S3270_OPTIONS_HELP);
