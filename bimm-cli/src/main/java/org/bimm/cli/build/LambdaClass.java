package org.bimm.cli.build;

import java.util.Arrays;
import java.util.stream.Stream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The class that stands in for one lambda or method reference. It keeps the captured values, and passes them to a bridge
 * method in the lambda's own class, which has the right to call its target. The bridge converts arguments and result as
 * {@link java.lang.invoke.LambdaMetafactory} specifies.
 */
final class LambdaClass {
    private static final Type OBJECT = Type.getType(Object.class);
    private static final int STATIC = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;

    private final ClassNode owner;
    private final Type type;
    /** From the captured values to the functional interface. */
    private final Method factory;
    /** The interface's method, erased. */
    private final Method erased;
    /** The same with its type arguments filled in. */
    private final Type instantiated;

    private final Handle target;
    private final Method bridge;

    LambdaClass(ClassNode owner, InvokeDynamicInsnNode site, int number) {
        this.owner = owner;
        type = Type.getObjectType(owner.name + "$$Linked" + number);
        factory = new Method("create", site.desc);
        erased = new Method(site.name, ((Type) site.bsmArgs[0]).getDescriptor());
        target = (Handle) site.bsmArgs[1];
        instantiated = (Type) site.bsmArgs[2];
        bridge = new Method(
                "linked$" + number,
                erased.getReturnType(),
                join(factory.getArgumentTypes(), erased.getArgumentTypes()));
    }

    /** Lambdas that are serialisable, or need marker interfaces or bridges, have another factory and are left alone. */
    static boolean canReplace(InvokeDynamicInsnNode site) {
        return site.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                && site.bsm.getName().equals("metafactory")
                && ((Handle) site.bsmArgs[1]).getTag() != Opcodes.H_INVOKESPECIAL;
    }

    String name() {
        return type.getInternalName();
    }

    /** Returns the call that replaces the site. It does the same to the stack, so the method's frames still hold. */
    MethodInsnNode creation() {
        return new MethodInsnNode(Opcodes.INVOKESTATIC, name(), factory.getName(), factory.getDescriptor());
    }

    MethodNode bridge() {
        MethodNode node = new MethodNode(STATIC, bridge.getName(), bridge.getDescriptor(), null, null);
        GeneratorAdapter code = new GeneratorAdapter(STATIC, bridge, node);
        Type receiver = Type.getObjectType(target.getOwner());
        Type[] wanted = Type.getArgumentTypes(target.getDesc());
        Type result = Type.getReturnType(target.getDesc());
        int opcode = Opcodes.INVOKESTATIC;
        if (target.getTag() == Opcodes.H_NEWINVOKESPECIAL) {
            code.newInstance(receiver);
            code.dup();
            result = receiver;
            opcode = Opcodes.INVOKESPECIAL;
        } else if (target.getTag() != Opcodes.H_INVOKESTATIC) {
            wanted = join(new Type[] {receiver}, wanted);
            opcode = target.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
        }
        Type[] actual = join(factory.getArgumentTypes(), instantiated.getArgumentTypes());
        for (int i = 0; i < actual.length; i++) {
            code.loadArg(i);
            convert(code, bridge.getArgumentTypes()[i], actual[i]);
            convert(code, actual[i], wanted[i]);
        }
        node.visitMethodInsn(opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
        if (erased.getReturnType().getSort() != Type.VOID) {
            convert(code, result, instantiated.getReturnType());
        }
        code.returnValue();
        return node;
    }

    byte[] bytes() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        String[] interfaces = {factory.getReturnType().getInternalName()};
        writer.visit(
                owner.version,
                Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC,
                name(),
                null,
                OBJECT.getInternalName(),
                interfaces);
        Type[] captured = factory.getArgumentTypes();
        Method constructor = new Method("<init>", Type.VOID_TYPE, captured);
        GeneratorAdapter init = new GeneratorAdapter(Opcodes.ACC_PRIVATE, constructor, null, null, writer);
        GeneratorAdapter call = new GeneratorAdapter(Opcodes.ACC_PUBLIC, erased, null, null, writer);
        init.loadThis();
        init.invokeConstructor(OBJECT, new Method("<init>", "()V"));
        for (int i = 0; i < captured.length; i++) {
            writer.visitField(
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, "value" + i, captured[i].getDescriptor(), null, null);
            init.loadThis();
            init.loadArg(i);
            init.putField(type, "value" + i, captured[i]);
            call.loadThis();
            call.getField(type, "value" + i, captured[i]);
        }
        end(init);
        call.loadArgs();
        boolean inInterface = (owner.access & Opcodes.ACC_INTERFACE) != 0;
        call.visitMethodInsn(Opcodes.INVOKESTATIC, owner.name, bridge.getName(), bridge.getDescriptor(), inInterface);
        end(call);
        GeneratorAdapter create = new GeneratorAdapter(STATIC, factory, null, null, writer);
        create.newInstance(type);
        create.dup();
        create.loadArgs();
        create.invokeConstructor(type, constructor);
        end(create);
        return writer.toByteArray();
    }

    private static void convert(GeneratorAdapter code, Type from, Type to) {
        if (from.equals(to)) {
            return;
        }
        if (isPrimitive(from) && isPrimitive(to)) {
            code.cast(from, to);
        } else if (isPrimitive(from)) {
            code.valueOf(from);
        } else if (from.equals(Type.getType(Character.class)) && isPrimitive(to)) {
            code.unbox(Type.CHAR_TYPE);
            code.cast(Type.CHAR_TYPE, to);
        } else if (isPrimitive(to)) {
            code.unbox(to);
        } else {
            code.checkCast(to);
        }
    }

    private static boolean isPrimitive(Type type) {
        return type.getSort() < Type.ARRAY;
    }

    private static void end(GeneratorAdapter code) {
        code.returnValue();
        code.endMethod();
    }

    private static Type[] join(Type[] first, Type[] second) {
        return Stream.concat(Arrays.stream(first), Arrays.stream(second)).toArray(Type[]::new);
    }
}
