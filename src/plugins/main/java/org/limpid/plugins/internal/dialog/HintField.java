package org.limpid.plugins.internal.dialog;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import javax.swing.JTextField;
import javax.swing.UIManager;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;

/** A text field that shows a {@link Hint} while it is empty. */
final class HintField extends JTextField {
    private static final long serialVersionUID = 1;
    private static final Color MARKED = new Color(0xffe9e6);

    private transient Hint hint = Hint.NONE;

    /** Takes what to do whenever its text changes. */
    HintField(int columns, Runnable changed) {
        super(columns);
        getDocument().addDocumentListener(new DocumentListener() {
            @Override
            public void insertUpdate(DocumentEvent event) {
                changed.run();
            }

            @Override
            public void removeUpdate(DocumentEvent event) {
                changed.run();
            }

            @Override
            public void changedUpdate(DocumentEvent event) {
                changed.run();
            }
        });
    }

    void show(Hint other) {
        hint = other;
        setBackground(other.needed() ? MARKED : UIManager.getColor("TextField.background"));
        getAccessibleContext().setAccessibleDescription(other.text());
        repaint();
    }

    /** Leaves the caret alone if the text is the same. */
    void replace(String text) {
        if (!getText().strip().equals(text)) {
            setText(text);
        }
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        super.paintComponent(graphics);
        if (getText().isEmpty() && graphics instanceof Graphics2D canvas) {
            canvas.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
            canvas.setColor(hint.needed() ? Hint.ALARM : Hint.FOUND);
            canvas.setFont(getFont().deriveFont(Font.ITALIC));
            canvas.drawString(hint.text(), getInsets().left + 2, getBaseline(getWidth(), getHeight()));
        }
    }
}
