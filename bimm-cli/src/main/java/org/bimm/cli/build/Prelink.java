package org.bimm.cli.build;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns this project's lambdas in a jar into ordinary classes. Java otherwise links each at its first use, and those of one
 * short analysis take about a tenth of its time. Only the command line's jar is changed, and it works without this step.
 */
public final class Prelink {
    private Prelink() {}

    /** Rewrites the named jar in place. */
    public static void main(String[] arguments) throws IOException {
        try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]));
                Stream<Path> files = Files.walk(jar.getPath("org/bimm"))) {
            for (Path file : files.filter(path -> path.toString().endsWith(".class"))
                    .sorted()
                    .toList()) {
                for (Map.Entry<String, byte[]> each :
                        rewrite(Files.readAllBytes(file)).entrySet()) {
                    Files.write(jar.getPath(each.getKey() + ".class"), each.getValue());
                }
            }
        }
    }

    /** Returns a class and those of its lambdas, by their internal names. */
    static Map<String, byte[]> rewrite(byte[] original) {
        ClassNode owner = new ClassNode();
        new ClassReader(original).accept(owner, 0);
        Map<String, byte[]> classes = new LinkedHashMap<>();
        for (MethodNode method : List.copyOf(owner.methods)) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction instanceof InvokeDynamicInsnNode site && LambdaClass.canReplace(site)) {
                    LambdaClass lambda = new LambdaClass(owner, site, classes.size());
                    owner.methods.add(lambda.bridge());
                    method.instructions.set(site, lambda.creation());
                    classes.put(lambda.name(), lambda.bytes());
                }
            }
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        owner.accept(writer);
        classes.put(owner.name, writer.toByteArray());
        return classes;
    }
}
