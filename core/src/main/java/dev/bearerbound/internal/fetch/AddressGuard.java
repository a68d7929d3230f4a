package dev.bearerbound.internal.fetch;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Tells public addresses from all others, by IANA's special-purpose registries (RFC 6890). It sees
 * only the address, so it cannot know of a public range that a site routes to its own machines.
 */
final class AddressGuard {
  private static final List<Block> SPECIAL =
      Stream.of(
              "0.0.0.0/8", // this network
              "10.0.0.0/8", // private
              "100.64.0.0/10", // carrier-grade NAT
              "127.0.0.0/8", // loopback
              "168.63.129.16/32", // Azure's platform services, in no registry
              "169.254.0.0/16", // link-local
              "172.16.0.0/12", // private
              "192.0.0.0/24", // IETF protocol assignments
              "192.0.2.0/24", // documentation
              "192.31.196.0/24", // AS112
              "192.52.193.0/24", // multicast relays
              "192.88.99.0/24", // 6to4 relays
              "192.168.0.0/16", // private
              "192.175.48.0/24", // AS112
              "198.18.0.0/15", // benchmarking
              "198.51.100.0/24", // documentation
              "203.0.113.0/24", // documentation
              "224.0.0.0/4", // multicast
              "240.0.0.0/4", // reserved, and broadcast
              "2001::/23", // IETF protocol assignments, among them Teredo and benchmarking
              "2001:db8::/32", // documentation
              "2002::/16", // 6to4, which tunnels to any IPv4 address
              "2620:4f:8000::/48", // AS112
              "3ffe::/16", // the former 6bone
              "3fff::/20") // documentation
          .map(Block::parse)
          .toList();
  private static final Block GLOBAL_UNICAST = Block.parse("2000::/3");
  private static final Block NAT64 = Block.parse("64:ff9b::/96");

  private AddressGuard() {}

  static boolean allows(InetAddress address, boolean allowLoopback) {
    InetAddress plain = unmapped(address);
    return plain.isLoopbackAddress() ? allowLoopback : isPublic(plain.getAddress());
  }

  private static boolean isPublic(byte[] address) {
    if (NAT64.contains(address)) {
      // RFC 6052: this is how an IPv6-only network reaches the IPv4 address in the last 32 bits.
      return isPublic(Arrays.copyOfRange(address, 12, 16));
    }
    return (address.length == 4 || GLOBAL_UNICAST.contains(address))
        && SPECIAL.stream().noneMatch(block -> block.contains(address));
  }

  /** The JDK makes an IPv4 address of the bytes of an IPv4-mapped one. */
  private static InetAddress unmapped(InetAddress address) {
    try {
      return InetAddress.getByAddress(address.getAddress());
    } catch (UnknownHostException e) {
      throw new IllegalStateException("An address has 4 or 16 bytes", e);
    }
  }

  private record Block(InetAddress first, int bits) {
    static Block parse(String cidr) {
      int slash = cidr.indexOf('/');
      try {
        // A literal is parsed, never looked up.
        InetAddress first = InetAddress.getAllByName(cidr.substring(0, slash))[0];
        return new Block(first, Integer.parseInt(cidr.substring(slash + 1)));
      } catch (UnknownHostException e) {
        throw new IllegalArgumentException(cidr, e);
      }
    }

    boolean contains(byte[] address) {
      byte[] prefix = first.getAddress();
      if (address.length != prefix.length) {
        return false;
      }
      for (int bit = 0; bit < bits; bit++) {
        if (((address[bit / 8] ^ prefix[bit / 8]) & (0x80 >> (bit % 8))) != 0) {
          return false;
        }
      }
      return true;
    }
  }
}
