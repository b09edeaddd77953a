declare module "gltf-validator" {
  export function validateBytes(data: Uint8Array): Promise<{
    issues: { messages: { severity: number; message: string }[] };
    info: { totalTriangleCount: number; hasTextures: boolean };
  }>;
}
