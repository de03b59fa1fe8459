/** What the recipes share with the commands. It may change in any release. */
package org.limpid.restore.internal;
