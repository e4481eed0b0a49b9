// Carries out the Copy command between two devices of a control unit, with the statuses of CDC table 1.

import { DeviceStatus, deviceOf } from '../../protocol/bsc/codes.ts';
import { copyRecord, SHORTEST_BUFFER } from '../../protocol/bsc/copy.ts';
import { COMMAND_CODES } from '../../protocol/datastream/codes.ts';
import type { BscDevice } from './BscDevice.ts';

const READ_BUFFER = Uint8Array.of(COMMAND_CODES.ReadBuffer[0]);
const COMMAND_LENGTH = 3;

/** `done` gets 0, or the status of a failure. The device `to` is busy until then. */
export function copyBetween(
  devices: readonly BscDevice[],
  to: BscDevice,
  command: Uint8Array,
  done: (status: number) => void,
): void {
  const [, ccc, address] = command;
  const from = command.length === COMMAND_LENGTH ? devices[deviceOf(address) ?? -1] : undefined;
  if (!from) return done(DeviceStatus.OperationCheck);
  if (!from.terminal) return done(DeviceStatus.OperationCheck | DeviceStatus.InterventionRequired);
  if (from.operations > 0) return done(DeviceStatus.OperationCheck | DeviceStatus.Busy);

  const { isPending, finish } = to.beginOperation(done);
  const failed = (status: number): void => finish(DeviceStatus.OperationCheck | status);
  const onReply = (reply: Uint8Array | undefined): boolean => {
    if (reply && reply.length < SHORTEST_BUFFER) return false;
    const record = reply && copyRecord(reply, ccc);
    if (!record) failed(reply ? DeviceStatus.UnitSpecify : DeviceStatus.InterventionRequired);
    else if (isPending()) to.write(record, finish);
    return true;
  };
  from.read(READ_BUFFER, onReply, failed);
}
