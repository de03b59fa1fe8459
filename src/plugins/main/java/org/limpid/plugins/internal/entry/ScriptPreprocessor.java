package org.limpid.plugins.internal.entry;

import org.limpid.plugins.internal.option.ScriptRun;
import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/** Prepares Limpid's commands for scripts, before the host could fill in anything. SciJava runs it for every plugin, so it touches no other. */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.EXTREMELY_HIGH)
public final class ScriptPreprocessor extends AbstractPreprocessorPlugin {
    @Override
    public void process(Module module) {
        if (JavaVersion.suffices()
                && module.getDelegateObject().getClass().getName().startsWith("org.limpid.plugins.")) {
            ScriptRun.prepare(module);
        }
    }
}
