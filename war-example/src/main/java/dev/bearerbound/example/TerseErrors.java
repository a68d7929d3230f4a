package dev.bearerbound.example;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Map;

/** Replaces the MCP transport's refusals, whose body is a Java exception with its stack trace. */
final class TerseErrors extends HttpServletResponseWrapper {
  private boolean refused;

  TerseErrors(HttpServletResponse response) {
    super(response);
  }

  /** The transport's 500 is for a message that it cannot read. A tool's failure is in a 200. */
  @Override
  public void setStatus(int status) {
    refused = status >= SC_BAD_REQUEST;
    super.setStatus(status == SC_INTERNAL_SERVER_ERROR ? SC_BAD_REQUEST : status);
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    return refused ? new PrintWriter(Writer.nullWriter()) : super.getWriter();
  }

  void finish() throws IOException {
    if (refused) {
      String message = "Post one JSON-RPC message, and accept JSON and event streams";
      Json.send(
          this, Map.of("jsonrpc", "2.0", "error", Map.of("code", -32600, "message", message)));
    }
  }
}
