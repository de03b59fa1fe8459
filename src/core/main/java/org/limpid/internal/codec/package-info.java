/** The bytes of a compressed image. docs/lpd.md describes the format, which must stay readable for good. */
package org.limpid.internal.codec;
