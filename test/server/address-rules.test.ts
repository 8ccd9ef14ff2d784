// These are pure functions: nothing here opens a connection or looks up a name.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { classifyAddress, isBlockedPort, selectAddresses } from '../../src/server/outbound/address-rules.ts';

const ADDRESSES = {
  public:
    '1.1.1.1 172.15.255.255 172.32.0.0 100.128.0.0 2606:4700::1 [2a00:1450::1] ::ffff:1.1.1.1 64:ff9b::101:101',
  private: `127.0.0.1 127.255.255.254 10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 100.64.0.1 ::1 [::1] fc00::1
    fd12:3456::1 ::ffff:127.0.0.1 ::ffff:c0a8:101 64:ff9b::a00:1`,
  forbidden: `169.254.169.254 169.254.0.1 ::ffff:169.254.169.254 64:ff9b::a9fe:a9fe fe80::1 fe80::1%eth0 0.0.0.0 0.1.2.3 ::
    255.255.255.255 224.0.0.1 240.0.0.1 ff02::1 192.0.0.192 192.0.2.1 198.18.0.1 2001:db8::1 ::7f00:1 ::1.1.1.1 fec0::1
    2002:7f00:1:: 2001::1 64:ff9b:1::1 4000::1 100.100.100.200 168.63.129.16 fd00:ec2::254 localhost 1.2.3.4.5
    fd00:42::42 fd00:c1::a9fe:a9fe fd00:100::100:200 fd00:a9fe:a9fe::1 fd20:ce::254 0::1.1.1.1 ::ffff:0:7f00:1`,
};

it.each(
  Object.entries(ADDRESSES).flatMap(([kind, list]) => list.split(/\s+/).map((address) => [address, kind])),
)('%s is %s', (address, kind) => expect(classifyAddress(address)).toBe(kind));

it('classifies an IPv4 address alike in every notation that a URL allows', () => {
  const firstByte = fc.oneof(fc.constantFrom(0, 10, 100, 127, 169, 172, 192), fc.nat(255));
  const secondByte = fc.oneof(fc.constantFrom(16, 64, 168, 254), fc.nat(255));
  fc.assert(
    fc.property(fc.tuple(firstByte, secondByte, fc.nat(255), fc.nat(255)), (bytes) => {
      const dotted = bytes.join('.');
      const number = Buffer.from(bytes).readUInt32BE();
      const octal = bytes.map((byte) => `0${byte.toString(8)}`).join('.');
      const hosts = [
        number,
        `0x${number.toString(16)}`,
        octal,
        `${dotted}.`,
        `[::ffff:${dotted}]`,
        `[64:ff9b::${dotted}]`,
      ];
      for (const host of hosts)
        expect(classifyAddress(new URL(`http://${host}/`).hostname)).toBe(classifyAddress(dotted));
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('keeps only the addresses of a name that may be reached', () => {
  const select = (list, allowsPrivate) => {
    const result = selectAddresses(
      list.map((address) => ({ address })),
      allowsPrivate,
    );
    return typeof result === 'string' ? result : result.map(({ address }) => address);
  };
  const mixed = ['169.254.169.254', '10.0.0.1', '1.1.1.1'];
  expect(select(mixed, false)).toEqual(['1.1.1.1']);
  expect(select(mixed, true)).toEqual(['10.0.0.1', '1.1.1.1']);
  expect(select(['169.254.169.254', '::1'], false)).toBe('private');
  expect(select(['169.254.169.254'], true)).toBe('forbidden');
  expect(select([], true)).toBe('forbidden');
});

it('blocks the ports of mail servers, and not those of the web', () => {
  expect(['25', '587', '', '8080', '81'].map(isBlockedPort)).toEqual([true, true, false, false, false]);
});
