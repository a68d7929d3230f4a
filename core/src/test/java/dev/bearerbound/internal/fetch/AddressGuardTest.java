package dev.bearerbound.internal.fetch;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The addresses here are only values: nothing looks them up or connects to them. */
class AddressGuardTest {
  @ParameterizedTest
  @CsvSource({
    "10.0.0.0, 10.255.255.255",
    "100.64.0.0, 100.127.255.255",
    "168.63.129.16, 168.63.129.16",
    "169.254.0.0, 169.254.255.255",
    "172.16.0.0, 172.31.255.255",
    "192.0.0.0, 192.0.0.255",
    "192.0.2.0, 192.0.2.255",
    "192.31.196.0, 192.31.196.255",
    "192.52.193.0, 192.52.193.255",
    "192.88.99.0, 192.88.99.255",
    "192.168.0.0, 192.168.255.255",
    "192.175.48.0, 192.175.48.255",
    "198.18.0.0, 198.19.255.255",
    "198.51.100.0, 198.51.100.255",
    "203.0.113.0, 203.0.113.255",
    "2001::, 2001:1ff:ffff:ffff:ffff:ffff:ffff:ffff",
    "2001:db8::, 2001:db8:ffff:ffff:ffff:ffff:ffff:ffff",
    "2002::, 2002:ffff:ffff:ffff:ffff:ffff:ffff:ffff",
    "2620:4f:8000::, 2620:4f:8000:ffff:ffff:ffff:ffff:ffff",
    "3ffe::, 3fff:fff:ffff:ffff:ffff:ffff:ffff:ffff"
  })
  void aSpecialRangeIsRefusedFromEndToEndAndNoFurther(InetAddress first, InetAddress last)
      throws Exception {
    assertThat(AddressGuard.allows(first, true)).isFalse();
    assertThat(AddressGuard.allows(last, true)).isFalse();
    assertThat(AddressGuard.allows(plus(first, -1), false)).isTrue();
    assertThat(AddressGuard.allows(plus(last, 1), false)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0.0.0",
        "0.255.255.255",
        "224.0.0.0",
        "239.255.255.255",
        "240.0.0.0",
        "255.255.255.255",
        "::",
        "::127.0.0.1",
        "::1.0.0.0",
        "::ffff:0:a00:1",
        "64:ff9b::127.0.0.1",
        "64:ff9b:1::100:0",
        "100::1",
        "1fff:ffff::",
        "4000::",
        "5f00::1",
        "fc00::",
        "fdff::1",
        "fe80::1",
        "fec0::1",
        "ff02::1"
      })
  void whatIsNotGlobalUnicastIsRefusedEvenWithLoopbackAllowed(InetAddress address) {
    assertThat(AddressGuard.allows(address, true)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.0.0.0",
        "32.1.13.184", // The same bits as 2001:db8::/32.
        "126.255.255.255",
        "128.0.0.0",
        "223.255.255.255",
        "2000::",
        "3fff:ffff::"
      })
  void theEdgesOfThePublicSpaceAreAllowed(InetAddress address) {
    assertThat(AddressGuard.allows(address, false)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.0", "127.0.0.1", "127.255.255.255", "::1"})
  void loopbackIsAllowedOnlyWhenAskedFor(InetAddress address) {
    assertThat(AddressGuard.allows(address, false)).isFalse();
    assertThat(AddressGuard.allows(address, true)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"1.0.0.0, true", "10.0.0.1, false", "127.0.0.1, false", "169.254.0.1, false"})
  void mappedAndTranslatedAddressesAreJudgedByTheAddressInside(String inside, boolean allowed)
      throws Exception {
    byte[] bytes =
        ByteBuffer.allocate(16).putLong(0).putInt(0xffff).put(parse(inside).getAddress()).array();
    Inet6Address mapped = Inet6Address.getByAddress(null, bytes, 0);

    assertThat(AddressGuard.allows(mapped, false)).isEqualTo(allowed);
    assertThat(AddressGuard.allows(parse("64:ff9b::" + inside), false)).isEqualTo(allowed);
  }

  private static InetAddress parse(String literal) throws UnknownHostException {
    return InetAddress.getAllByName(literal)[0];
  }

  private static InetAddress plus(InetAddress address, int step) throws UnknownHostException {
    byte[] bytes = address.getAddress();
    return InetAddress.getByAddress(
        new BigInteger(bytes).add(BigInteger.valueOf(step)).toByteArray());
  }
}
