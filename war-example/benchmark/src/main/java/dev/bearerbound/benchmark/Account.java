package dev.bearerbound.benchmark;

/** What a session holds. */
record Account(String apiKey, String workspace, long visits) {
  static final Account SAMPLE = new Account("demo-0123456789abcdef0123456789abcdef", "research", 0);

  Account visited() {
    return new Account(apiKey, workspace, visits + 1);
  }

  /** The body that every variant answers with. */
  String toJson() {
    return "{\"workspace\":\"" + workspace + "\"}";
  }
}
