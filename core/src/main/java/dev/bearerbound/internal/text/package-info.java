/** JSON, base64url and text from strangers, read strictly and written safely. */
@NullMarked
package dev.bearerbound.internal.text;

import org.jspecify.annotations.NullMarked;
