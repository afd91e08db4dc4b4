export { decompressMesh } from '@meshpipe/compact-codecs';
