package org.limpid.testing;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lists what other packages can see of one. It spells the lines itself, as reflection's own differ between JDKs. */
public final class Surface {
    private static final int SHOWN = Modifier.PROTECTED | Modifier.STATIC | Modifier.ABSTRACT;

    private Surface() {}

    /** A sorted line for each type and member, led by the type's name and a colon. Takes the root of the class files. */
    public static List<String> of(Path classes, String packageName) throws IOException, ReflectiveOperationException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.list(classes.resolve(packageName.replace('.', '/')))) {
            for (String file : files.map(path -> path.getFileName().toString()).toList()) {
                if (file.endsWith(".class")) {
                    Class<?> type = Class.forName(packageName + "." + file.substring(0, file.lastIndexOf('.')));
                    if (isVisible(type)) {
                        describe(type).forEach(line -> lines.add(type.getName() + ": " + line));
                    }
                }
            }
        }
        return lines.stream()
                .map(line -> line.replace(packageName + ".", "").replace('$', '.'))
                .sorted()
                .toList();
    }

    private static List<String> describe(Class<?> type) throws IllegalAccessException {
        List<String> lines = new ArrayList<>(List.of(heading(type)));
        for (Field field : type.getDeclaredFields()) {
            if (field.isEnumConstant()) {
                lines.add("constant " + field.getName() + " \"" + field.get(null) + "\"");
            } else if (isVisible(field)) {
                lines.add("field " + Modifier.toString(field.getModifiers()) + " "
                        + field.getGenericType().getTypeName() + " " + field.getName());
            }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isVisible(constructor)) {
                lines.add(signature("new", constructor, ""));
            }
        }
        for (Method method : type.getDeclaredMethods()) {
            boolean ofEveryEnum = type.isEnum() && method.getName().matches("values|valueOf|toString");
            if (isVisible(method) && !ofEveryEnum) {
                lines.add(signature(
                        method.getName(),
                        method,
                        " -> " + method.getGenericReturnType().getTypeName()));
            }
        }
        return lines;
    }

    private static String heading(Class<?> type) {
        String kind = type.isEnum() ? "enum" : type.isRecord() ? "record" : type.isInterface() ? "interface" : "class";
        Type parent = type.getGenericSuperclass();
        boolean plain = !kind.equals("class") || parent.equals(Object.class);
        String modifiers =
                kind.equals("class") ? Modifier.toString(type.getModifiers() & (SHOWN | Modifier.FINAL)) : "";
        return ("(" + modifiers + (type.isSealed() ? " sealed " : " ") + kind + ")").replace("( ", "(")
                + names(" <", type.getTypeParameters(), ">")
                + (plain ? "" : " extends " + parent.getTypeName())
                + names(" implements ", type.getGenericInterfaces(), "");
    }

    private static String signature(String name, Executable member, String result) {
        String parameters = names("", member.getGenericParameterTypes(), "");
        String modifiers = Modifier.toString(member.getModifiers() & SHOWN);
        return name + "(" + (member.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")" + result
                + names(" throws ", member.getGenericExceptionTypes(), "")
                + (modifiers.isEmpty() ? "" : " [" + modifiers + "]");
    }

    /** Empty if there are none. */
    private static String names(String before, Type[] types, String after) {
        return types.length == 0
                ? ""
                : Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", ", before, after));
    }

    private static boolean isVisible(Class<?> type) {
        return isOpen(type.getModifiers()) && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(Member member) {
        return isOpen(member.getModifiers()) && !member.isSynthetic();
    }

    private static boolean isOpen(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}
