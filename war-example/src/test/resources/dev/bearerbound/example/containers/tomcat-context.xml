<?xml version="1.0" encoding="UTF-8"?>
<!-- No application here has a tag library, and looking for them is slow. -->
<Context>
  <JarScanner scanClassPath="false"><JarScanFilter tldSkip="*.jar"/></JarScanner>
</Context>
