/** The shell's front end. Its flags are public, and its classes are not. */
package org.limpid.cli;
