import type { JSX } from 'preact';
import type { StartingDesktop } from '../../../protocol/offers.ts';
import { Button } from '../../../ui/controls.tsx';
import { useAction } from '../../../ui/use-action.tsx';
import { Row } from '../../settings-window/row.tsx';
import { Group } from '../group.tsx';
import type { AccountProps } from '../types.ts';
import { addStartingDesktop } from './apply.ts';
import { describeStartingDesktop, useStartingDesktop } from './summary.tsx';

/** The part of Settings → Account that adds the starting desktop to the user's own. */
export function AddStartingDesktop({ desktop, client }: AccountProps): JSX.Element | null {
  const starting = useStartingDesktop(client).value;
  const adding = useAction();
  if (!starting) return null;
  async function add(wanted: StartingDesktop): Promise<void> {
    if (await addStartingDesktop(desktop, wanted)) desktop.settingsSection.value = undefined;
  }
  return (
    <Group title="Starting desktop">
      <Row
        title={describeStartingDesktop(starting)}
        detail="Prepared by your administrator. It is added beside what you have."
      >
        <Button
          small
          label="Add the starting desktop"
          disabled={adding.isBusy}
          onClick={() => adding.run(() => add(starting))}
        >
          {adding.isBusy ? 'Adding…' : 'Add'}
        </Button>
      </Row>
      {adding.problem}
    </Group>
  );
}
