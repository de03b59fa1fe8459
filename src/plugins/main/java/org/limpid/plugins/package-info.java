/**
 * The SciJava commands. Their {@code @Parameter} fields are the only declaration of the options: dialogs, macro keys,
 * shell flags, help and the reference page derive from them.
 */
package org.limpid.plugins;
