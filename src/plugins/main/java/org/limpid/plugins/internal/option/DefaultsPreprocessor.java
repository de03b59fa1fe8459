package org.limpid.plugins.internal.option;

import org.scijava.module.Module;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Lets the options that a script leaves out keep their defaults. SciJava would ask for them in a dialog of its own,
 * which cannot leave an image empty, and so would take some open image as the mask.
 */
@Plugin(type = PreprocessorPlugin.class)
public final class DefaultsPreprocessor extends AbstractPreprocessorPlugin {
    @Override
    public void process(Module module) {
        if (module.getDelegateObject() instanceof LimpidCommand command) {
            for (Option option : Tool.named(command.getClass().getName()).declared()) {
                if (!option.isSubject()) {
                    module.resolveInput(option.field().getName());
                }
            }
        }
    }
}
