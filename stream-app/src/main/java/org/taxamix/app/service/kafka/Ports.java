package org.taxamix.app.service.kafka;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Finds and checks ports before anything slow has started. */
public final class Ports {
  private Ports() {}

  /** A loopback port that is free now. */
  public static int free() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /**
   * Checks that a port can be bound.
   *
   * @param flag the option that would choose another
   */
  public static void requireFree(String host, int port, String flag) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
    } catch (IOException failure) {
      throw new IllegalStateException(
          "Cannot listen on port "
              + port
              + " of "
              + host
              + " ("
              + failure.getMessage()
              + "). Stop what uses it, or choose another with "
              + flag
              + ".",
          failure);
    }
  }
}
