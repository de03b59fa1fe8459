package org.limpid.plugins.internal.entry;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import java.awt.GraphicsEnvironment;
import org.limpid.plugins.internal.dialog.Bridge;

/** What ImageJ's menu and a macro's run start. */
public final class MenuEntry implements PlugIn {
    /** Takes the class name of a command. */
    @Override
    public void run(String command) {
        if (JavaVersion.suffices()) {
            Bridge.run(command);
        } else if (GraphicsEnvironment.isHeadless() || IJ.getInstance() == null) {
            System.err.println(JavaVersion.refusal());
            Interpreter macro = Interpreter.getInstance();
            if (macro != null) {
                macro.abort((String) null);
            }
            Macro.abort();
        } else {
            IJ.error("Limpid", JavaVersion.refusal());
        }
    }
}
