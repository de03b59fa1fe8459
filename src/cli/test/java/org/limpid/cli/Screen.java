package org.limpid.cli;

import static org.assertj.core.api.Assertions.within;

import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Window;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JProgressBar;
import javax.swing.JSlider;
import javax.swing.JTabbedPane;
import javax.swing.JTextArea;
import javax.swing.JTextField;

/** Works the controls of a dialog as a user would: only those that are showing. */
record Screen(Dialog dialog) {
    /** Waits for the dialog with this title. */
    static Screen of(String title) throws InterruptedException {
        Supplier<Stream<Dialog>> dialogs = () -> Arrays.stream(Window.getWindows())
                .filter(window ->
                        window instanceof Dialog dialog && dialog.isShowing() && title.equals(dialog.getTitle()))
                .map(Dialog.class::cast);
        await("the dialog " + title, () -> dialogs.get().findAny().isPresent());
        return new Screen(dialogs.get().findAny().orElseThrow());
    }

    static void await(String what, BooleanSupplier condition) throws InterruptedException {
        for (int tries = 0; !onEventThread(condition::getAsBoolean); tries++) {
            if (tries > 3000) {
                throw new IllegalStateException("Waited in vain for " + what);
            }
            Thread.sleep(20);
        }
    }

    Screen set(String key, String value) {
        return onEventThread(() -> {
            if (control(key) instanceof JComboBox<?> list) {
                list.setSelectedItem(value);
            } else if (control(key) instanceof JSlider slider) {
                slider.setValue(Integer.parseInt(value));
            } else {
                ((JTextField) control(key)).setText(value);
            }
            return this;
        });
    }

    /** Types into a list that can be edited, and leaves the focus there. */
    Screen type(String key, String text) {
        return onEventThread(() -> {
            ((JTextField) ((JComboBox<?>) control(key)).getEditor().getEditorComponent()).setText(text);
            return this;
        });
    }

    Dimension size() {
        return onEventThread(dialog::getPreferredSize);
    }

    /** Puts a file into a list of images, as the button beside it would. */
    Screen choose(String key, String file) {
        return onEventThread(() -> {
            ((JComboBox<?>) control(key)).getModel().setSelectedItem(file);
            return this;
        });
    }

    /** Turns to a group of the advanced options. */
    Screen tab(String title) {
        return onEventThread(() -> {
            JTabbedPane tabs = controls()
                    .filter(JTabbedPane.class::isInstance)
                    .map(JTabbedPane.class::cast)
                    .findFirst()
                    .orElseThrow();
            tabs.setSelectedIndex(tabs.indexOfTab(title));
            return this;
        });
    }

    /** Waits until a control shows, as one does a moment after it has come to apply. */
    Screen showing(String name) throws InterruptedException {
        await(name, () -> controls().anyMatch(control -> name.equals(control.getName())));
        return this;
    }

    /** Waits until the dialog says this. */
    Screen says(String words) throws InterruptedException {
        await(words, () -> ((JTextArea) control("message")).getText().contains(words));
        return this;
    }

    /** Does not wait, as the click may open another dialog. */
    Screen click(String name) {
        AbstractButton button = (AbstractButton) onEventThread(() -> control(name));
        EventQueue.invokeLater(() -> button.doClick(0));
        return this;
    }

    String status() {
        return ((JProgressBar) control("status")).getString();
    }

    void close() {
        onEventThread(() -> {
            dialog.dispose();
            return this;
        });
    }

    /** The controls on show that have a tooltip. */
    String explained() {
        return onEventThread(() -> controls()
                .filter(control -> control.getToolTipText() != null)
                .map(Component::getName)
                .filter(Objects::nonNull)
                .toList()
                .toString());
    }

    private JComponent control(String name) {
        return controls()
                .filter(control -> name.equals(control.getName()))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(name + " is not showing"));
    }

    private Stream<JComponent> controls() {
        return within(dialog)
                .filter(Component::isShowing)
                .filter(JComponent.class::isInstance)
                .map(JComponent.class::cast);
    }

    private static Stream<Component> within(Component component) {
        Component[] children = component instanceof Container container ? container.getComponents() : new Component[0];
        return Stream.concat(Stream.of(component), Arrays.stream(children).flatMap(Screen::within));
    }

    private static <T> T onEventThread(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, EventQueue::invokeLater).join();
    }
}
